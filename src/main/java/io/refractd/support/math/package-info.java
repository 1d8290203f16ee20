/** Small tools for numbers: interpolation, byte order and fingerprints. Internal. */
@NullMarked
package io.refractd.support.math;

import org.jspecify.annotations.NullMarked;
