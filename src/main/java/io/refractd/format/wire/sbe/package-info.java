/** The {@code native} format: frames in Simple Binary Encoding, each with a CRC. Internal. */
@NullMarked
package io.refractd.format.wire.sbe;

import org.jspecify.annotations.NullMarked;
