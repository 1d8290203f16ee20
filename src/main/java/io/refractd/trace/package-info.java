/** Rays traced through spherical shells of air. Part of the API. */
@NullMarked
package io.refractd.trace;

import org.jspecify.annotations.NullMarked;
