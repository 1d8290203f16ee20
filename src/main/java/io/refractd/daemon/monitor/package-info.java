/** Metrics and health over HTTP, served by a thread of their own. Internal. */
@NullMarked
package io.refractd.daemon.monitor;

import org.jspecify.annotations.NullMarked;
