/** A pretend station, whose measurements come from rays traced through model air. Internal. */
@NullMarked
package io.refractd.tool.simulate;

import org.jspecify.annotations.NullMarked;
