/** Weather models on pressure levels: GRIB through ecCodes, and Open-Meteo's JSON. */
@NullMarked
package io.refractd.format.file.forecast;

import org.jspecify.annotations.NullMarked;
