/** Vaisala's WXT weather transmitters and PTU barometers. */
@NullMarked
package io.refractd.format.wire.vaisala;

import org.jspecify.annotations.NullMarked;
