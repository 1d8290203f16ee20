/** The few system calls that the daemon needs, and that the JDK does not offer. */
@NullMarked
package io.refractd.support.os;

import org.jspecify.annotations.NullMarked;
