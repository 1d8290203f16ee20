/** Line charts as SVG. Internal. */
@NullMarked
package io.refractd.plot;

import org.jspecify.annotations.NullMarked;
