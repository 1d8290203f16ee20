/** Bytes to frames, and back. A format knows nothing of its transport. Internal. */
@NullMarked
package io.refractd.format.wire;

import org.jspecify.annotations.NullMarked;
