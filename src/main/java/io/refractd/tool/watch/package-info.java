/** The {@code watch} command: subscribes to an output and prints its frames. Internal. */
@NullMarked
package io.refractd.tool.watch;

import org.jspecify.annotations.NullMarked;
