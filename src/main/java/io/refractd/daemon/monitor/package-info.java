/** Metrics, health, status and the page, served over HTTP by a thread of their own. Internal. */
@NullMarked
package io.refractd.daemon.monitor;

import org.jspecify.annotations.NullMarked;
