/** Files that say where a target is: CPF, OEM, SP3, TLE, OMM and CSV. Internal. */
@NullMarked
package io.refractd.format.file.ephemeris;

import org.jspecify.annotations.NullMarked;
