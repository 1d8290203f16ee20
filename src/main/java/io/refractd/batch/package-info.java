/** The daemon's corrections, applied to files. Internal. */
@NullMarked
package io.refractd.batch;

import org.jspecify.annotations.NullMarked;
