/** The transports (UDP, TCP, serial ports and NATS) of the inputs and outputs. Internal. */
@NullMarked
package io.refractd.daemon.link;

import org.jspecify.annotations.NullMarked;
