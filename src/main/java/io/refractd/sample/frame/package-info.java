/** The native frames: their layouts, and places in their stream. Internal. */
@NullMarked
package io.refractd.sample.frame;

import org.jspecify.annotations.NullMarked;
