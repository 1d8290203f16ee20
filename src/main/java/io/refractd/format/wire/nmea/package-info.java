/** The {@code nmea} format: weather from NMEA 0183 XDR and MDA sentences. Internal. */
@NullMarked
package io.refractd.format.wire.nmea;

import org.jspecify.annotations.NullMarked;
