/** The name, unit and possible range of every quantity that a user can give. Internal. */
@NullMarked
package io.refractd.unit;

import org.jspecify.annotations.NullMarked;
