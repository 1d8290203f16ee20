/** The {@code status} command: asks a running daemon how it is doing. Internal. */
@NullMarked
package io.refractd.tool.status;

import org.jspecify.annotations.NullMarked;
