/** The {@code replay} command: prints, explains, verifies or recomputes a journal. Internal. */
@NullMarked
package io.refractd.tool.replay;

import org.jspecify.annotations.NullMarked;
