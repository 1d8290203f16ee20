/** Rays traced through spherical shells of air. */
@NullMarked
package io.refractd.trace;

import org.jspecify.annotations.NullMarked;
