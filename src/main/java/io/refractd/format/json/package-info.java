/** The {@code json} format. Internal. */
@NullMarked
package io.refractd.format.json;

import org.jspecify.annotations.NullMarked;
