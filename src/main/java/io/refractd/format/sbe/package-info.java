/** The {@code native} format. Internal. */
@NullMarked
package io.refractd.format.sbe;

import org.jspecify.annotations.NullMarked;
