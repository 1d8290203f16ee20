/** The {@code json} format. Internal. */
@NullMarked
package io.refractd.format.wire.json;

import org.jspecify.annotations.NullMarked;
