/** The {@code native} format. Internal. */
@NullMarked
package io.refractd.format.wire.sbe;

import org.jspecify.annotations.NullMarked;
