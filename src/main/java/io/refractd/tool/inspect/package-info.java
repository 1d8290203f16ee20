/** The {@code inspect} command: shows records field by field, or guesses at them. Internal. */
@NullMarked
package io.refractd.tool.inspect;

import org.jspecify.annotations.NullMarked;
