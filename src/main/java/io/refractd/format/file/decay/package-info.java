/** The files of a decay forecast: density tables, observed elements and two-line element sets. */
@NullMarked
package io.refractd.format.file.decay;

import org.jspecify.annotations.NullMarked;
