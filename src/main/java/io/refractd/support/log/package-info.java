/** Messages for the operator, which never flood and never hold up their sender. Internal. */
@NullMarked
package io.refractd.support.log;

import org.jspecify.annotations.NullMarked;
