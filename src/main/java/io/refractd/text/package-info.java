/** Numbers, times and names as text, whatever the locale. Internal. */
@NullMarked
package io.refractd.text;

import org.jspecify.annotations.NullMarked;
