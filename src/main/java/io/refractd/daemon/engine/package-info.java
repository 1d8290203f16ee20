/** The ring, the weather in force, and the one thread that corrects. Internal. */
@NullMarked
package io.refractd.daemon.engine;

import org.jspecify.annotations.NullMarked;
