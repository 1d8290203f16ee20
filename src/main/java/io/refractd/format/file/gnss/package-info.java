/** Zenith delays and gradients from GNSS analysis centres: SINEX_TRO. Internal. */
@NullMarked
package io.refractd.format.file.gnss;

import org.jspecify.annotations.NullMarked;
