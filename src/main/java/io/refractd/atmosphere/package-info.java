/**
 * The air for a sensor at a moment, live, in files and in replay. {@link
 * io.refractd.atmosphere.AirResolver} is the way in. Internal.
 */
@NullMarked
package io.refractd.atmosphere;

import org.jspecify.annotations.NullMarked;
