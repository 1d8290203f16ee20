/** Turns the options of each command into calls to a tool or the daemon. Internal. */
@NullMarked
package io.refractd.cli;

import org.jspecify.annotations.NullMarked;
