/** NASA's Universal Tracking Data Format: records of 75 bytes, live and in files. */
@NullMarked
package io.refractd.format.utdf;

import org.jspecify.annotations.NullMarked;
