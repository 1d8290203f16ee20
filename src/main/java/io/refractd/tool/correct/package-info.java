/** The daemon's corrections, applied to files. Internal. */
@NullMarked
package io.refractd.tool.correct;

import org.jspecify.annotations.NullMarked;
