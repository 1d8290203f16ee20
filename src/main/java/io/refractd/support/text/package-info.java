/** Numbers, times and names as text, whatever the locale. Internal. */
@NullMarked
package io.refractd.support.text;

import org.jspecify.annotations.NullMarked;
