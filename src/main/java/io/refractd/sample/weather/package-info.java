/**
 * The checks on weather readings, which live inputs and the readers of files share. Internal.
 *
 * <p>{@link io.refractd.sample.weather.ReadingCheck} compares a reading with its own sensor's
 * earlier ones, and {@link io.refractd.sample.weather.SensorVote} chooses between sensors.
 */
@NullMarked
package io.refractd.sample.weather;

import org.jspecify.annotations.NullMarked;
