/** One thin class for each command. Internal. */
@NullMarked
package io.refractd.cli;

import org.jspecify.annotations.NullMarked;
