/** The {@code csv} format, live and in files. Internal. */
@NullMarked
package io.refractd.format.csv;

import org.jspecify.annotations.NullMarked;
