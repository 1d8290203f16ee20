/** The station file, checked and turned into immutable records. Internal. */
@NullMarked
package io.refractd.station;

import org.jspecify.annotations.NullMarked;
