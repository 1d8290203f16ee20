/** Readers of the ionosphere: IONEX maps, and the broadcast model in a RINEX header. Internal. */
@NullMarked
package io.refractd.format.file.ionosphere;

import org.jspecify.annotations.NullMarked;
