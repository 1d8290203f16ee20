/** The station's site, its weather, and the refractivity of the air above it. */
@NullMarked
package io.refractd.air;

import org.jspecify.annotations.NullMarked;
