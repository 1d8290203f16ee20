/** Metrics and health over HTTP, served by a thread of their own. Internal. */
@NullMarked
package io.refractd.monitor;

import org.jspecify.annotations.NullMarked;
