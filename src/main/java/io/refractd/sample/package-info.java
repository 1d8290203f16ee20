/**
 * What happens to one sample, live or from a file: its frame, its track, its weather and its
 * correction. Internal.
 */
@NullMarked
package io.refractd.sample;

import org.jspecify.annotations.NullMarked;
