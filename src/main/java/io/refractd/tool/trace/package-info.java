/** The {@code trace} command: follows single rays through the air. Internal. */
@NullMarked
package io.refractd.tool.trace;

import org.jspecify.annotations.NullMarked;
