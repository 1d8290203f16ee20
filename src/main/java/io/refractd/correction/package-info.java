/**
 * What is done to a sample: its target's track is followed, and it passes a {@link
 * io.refractd.correction.Chain} of stages. Internal.
 */
@NullMarked
package io.refractd.correction;

import org.jspecify.annotations.NullMarked;
