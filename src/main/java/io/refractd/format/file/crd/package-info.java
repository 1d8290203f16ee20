/** The ILRS's Consolidated Laser Ranging Data format, versions 1 and 2. Internal. */
@NullMarked
package io.refractd.format.file.crd;

import org.jspecify.annotations.NullMarked;
