/** Finds an instrument's calibration from its measurements of targets whose places are known. */
@NullMarked
package io.refractd.tool.calibrate;

import org.jspecify.annotations.NullMarked;
