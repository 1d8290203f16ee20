/** The {@code decay} command: forecasts how drag brings an orbit down. Internal. */
@NullMarked
package io.refractd.tool.decay;

import org.jspecify.annotations.NullMarked;
