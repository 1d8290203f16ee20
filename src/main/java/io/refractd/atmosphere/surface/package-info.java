/**
 * Chooses the surface readings to use, and turns them into a model's weather, with its flags and
 * its errors. Internal.
 */
@NullMarked
package io.refractd.atmosphere.surface;

import org.jspecify.annotations.NullMarked;
