/** Where satellites are and will be: drag decay, and geometry from predictions. */
@NullMarked
package io.refractd.orbit;

import org.jspecify.annotations.NullMarked;
