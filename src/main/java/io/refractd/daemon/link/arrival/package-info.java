/**
 * Tells when input reached this machine, from the kernel's time stamps and the scheduler's
 * accounts. Internal.
 */
@NullMarked
package io.refractd.daemon.link.arrival;

import org.jspecify.annotations.NullMarked;
