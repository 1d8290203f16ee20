/** Follows each target over time, to find its elevation rate and to catch rates that are wrong. */
@NullMarked
package io.refractd.sample.track;

import org.jspecify.annotations.NullMarked;
