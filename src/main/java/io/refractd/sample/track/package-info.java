/** What a target's other samples say about one of them: its elevation rate, and whether it fits. */
@NullMarked
package io.refractd.sample.track;

import org.jspecify.annotations.NullMarked;
