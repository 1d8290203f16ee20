/** Paroscientific's MET3 and MET4 weather sensors. */
@NullMarked
package io.refractd.format.wire.paroscientific;

import org.jspecify.annotations.NullMarked;
