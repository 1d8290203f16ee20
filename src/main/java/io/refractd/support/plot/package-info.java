/** Line charts as SVG. Internal. */
@NullMarked
package io.refractd.support.plot;

import org.jspecify.annotations.NullMarked;
