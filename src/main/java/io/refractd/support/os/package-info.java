/** The few services of the operating system that the JDK does not offer as they are needed. */
@NullMarked
package io.refractd.support.os;

import org.jspecify.annotations.NullMarked;
