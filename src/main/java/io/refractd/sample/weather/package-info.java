/**
 * The one set of rules for weather, shared by the daemon, by files and by replay. Internal.
 *
 * <p>A reading passes three steps. {@link io.refractd.sample.weather.ReadingCheck} compares it with
 * its own sensor's earlier readings. {@link io.refractd.sample.weather.SensorVote} chooses between
 * sensors. {@link io.refractd.sample.weather.SelectedWeather} turns what was chosen into a model's
 * weather, with its flags and its errors.
 */
@NullMarked
package io.refractd.sample.weather;

import org.jspecify.annotations.NullMarked;
