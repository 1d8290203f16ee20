package io.refractd.air;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * What is known of the air aloft, and how old each part of that is.
 *
 * @param delayAgeH the age of the weather's zenith delay
 * @param delayErrorM an error of that delay, beyond a good receiver's
 * @param gradientTrust the share of their use that given gradients still have at their age
 */
public record Evidence(
    List<Column> columns, double delayAgeH, double delayErrorM, double gradientTrust) {

  public static final Evidence NONE = new Evidence(List.of(), 0, 0, 1);

  /**
   * A sonde's or a weather model's column.
   *
   * @param ageH negative if it is from later; the least that it can be, if it is not known
   */
  public record Column(Sounding sounding, double ageH, boolean isAgeKnown) {
    public static Column at(@Nullable Instant time, Sounding sounding) {
      Instant launched = sounding.time();
      return time == null || launched == null
          ? new Column(sounding, 0, false)
          : new Column(
              sounding,
              Persistence.hours(TimeUnit.NANOSECONDS.convert(Duration.between(launched, time))),
              sounding.isDated());
    }
  }
}
