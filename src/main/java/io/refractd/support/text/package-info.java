/** Reads and writes numbers, times and lines of text, whatever the locale. Internal. */
@NullMarked
package io.refractd.support.text;

import org.jspecify.annotations.NullMarked;
