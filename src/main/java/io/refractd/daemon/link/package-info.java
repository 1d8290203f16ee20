/** The transports: UDP, TCP and serial ports. They carry bytes, and know no format. Internal. */
@NullMarked
package io.refractd.daemon.link;

import org.jspecify.annotations.NullMarked;
