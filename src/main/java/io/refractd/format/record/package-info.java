/** Fixed records of an instrument maker's design, as a layout file describes them. Internal. */
@NullMarked
package io.refractd.format.record;

import org.jspecify.annotations.NullMarked;
