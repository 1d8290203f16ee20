/** The {@code json} output format, with one object a line. Internal. */
@NullMarked
package io.refractd.format.wire.json;

import org.jspecify.annotations.NullMarked;
