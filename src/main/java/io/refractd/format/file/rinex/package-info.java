/** RINEX meteorological files, versions 2 to 4. Internal. */
@NullMarked
package io.refractd.format.file.rinex;

import org.jspecify.annotations.NullMarked;
