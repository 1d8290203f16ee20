/** What the live formats share. They turn bytes into frames and back, and know no transport. */
@NullMarked
package io.refractd.format.wire;

import org.jspecify.annotations.NullMarked;
