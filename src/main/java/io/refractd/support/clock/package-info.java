/** The monotonic clock and the wall clock, behind an interface that tests can replace. Internal. */
@NullMarked
package io.refractd.support.clock;

import org.jspecify.annotations.NullMarked;
