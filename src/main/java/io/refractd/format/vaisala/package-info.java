/** Vaisala's WXT weather transmitters and PTU barometers. */
@NullMarked
package io.refractd.format.vaisala;

import org.jspecify.annotations.NullMarked;
