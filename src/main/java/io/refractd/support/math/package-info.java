/** Interpolation that the ray tables and the models share. Internal. */
@NullMarked
package io.refractd.support.math;

import org.jspecify.annotations.NullMarked;
