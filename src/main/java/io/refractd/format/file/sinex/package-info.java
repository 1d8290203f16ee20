/** Station positions, from SINEX or CSV. Internal. */
@NullMarked
package io.refractd.format.file.sinex;

import org.jspecify.annotations.NullMarked;
