/** What the tracking and weather file formats share. Internal. */
@NullMarked
package io.refractd.format.file;

import org.jspecify.annotations.NullMarked;
