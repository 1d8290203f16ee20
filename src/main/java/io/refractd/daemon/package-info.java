/** Wires a station together, warms it, starts it and stops it. Internal. */
@NullMarked
package io.refractd.daemon;

import org.jspecify.annotations.NullMarked;
