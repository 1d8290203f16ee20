/** Radiosonde files, and profiles of the user's own. Internal. */
@NullMarked
package io.refractd.format.file.sounding;

import org.jspecify.annotations.NullMarked;
