/** One sample, the sensor that made it, and the values that come with it. Internal. */
@NullMarked
package io.refractd.sample;

import org.jspecify.annotations.NullMarked;
