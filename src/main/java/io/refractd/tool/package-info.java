/** The commands other than the daemon, each whole in a folder of its own. Internal. */
@NullMarked
package io.refractd.tool;

import org.jspecify.annotations.NullMarked;
