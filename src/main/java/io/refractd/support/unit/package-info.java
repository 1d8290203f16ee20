/** The name, unit and possible range of every quantity that a user can give. Internal. */
@NullMarked
package io.refractd.support.unit;

import org.jspecify.annotations.NullMarked;
