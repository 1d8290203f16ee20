/**
 * Talks to a running daemon. A {@link io.refractd.client.Sender} gives it measurements and weather,
 * and a {@link io.refractd.client.Subscriber} takes the corrected frames of one daemon or of a
 * redundant pair. Both need only the JDK, and no JVM flags.
 */
@NullMarked
package io.refractd.client;

import org.jspecify.annotations.NullMarked;
