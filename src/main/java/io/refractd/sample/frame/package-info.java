/** Measurements, weather readings and corrected frames, and their native layout. Internal. */
@NullMarked
package io.refractd.sample.frame;

import org.jspecify.annotations.NullMarked;
