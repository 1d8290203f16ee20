package io.refractd.sample.weather;

import io.refractd.support.text.Decimals;
import io.refractd.support.unit.Quantity;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The choice between several sensors' fresh values of one quantity: of two the first, and of more
 * the median.
 *
 * @param chosen the index of the value to use
 * @param suspicion flagged unless most of the sensors agree with it
 */
public record SensorVote(int chosen, @Nullable WeatherSuspicion suspicion) {
  /** So that 1005.1 and 1004.1 differ by no more than 1. */
  private static final double ROUNDING = 1e-9;

  /** Takes at least one value, in the order in which the user listed the sensors. */
  public static SensorVote among(Quantity quantity, double[] values, WeatherPolicy policy) {
    List<Integer> ranked =
        IntStream.range(0, values.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> values[i]))
            .toList();
    // An even count has two in the middle, and the one that is listed first is used.
    int chosen = Math.min(ranked.get((values.length - 1) / 2), ranked.get(values.length / 2));
    double used = values[chosen];
    long agreeing = Arrays.stream(values).filter(v -> agree(quantity, used, v, policy)).count();
    if (2 * agreeing > values.length) {
      // Within the tolerance, two may still differ by more than their accuracy explains.
      double nearest =
          IntStream.range(0, values.length)
              .filter(i -> i != chosen)
              .mapToDouble(i -> Math.abs(values[i] - used))
              .min()
              .orElse(0);
      boolean apart =
          Quantity.USUAL.contains(quantity) && nearest > 2 * policy.accuracy().of(quantity);
      return new SensorVote(chosen, apart ? new WeatherSuspicion(nearest / 2, "") : null);
    }
    return new SensorVote(
        chosen,
        new WeatherSuspicion(
            Arrays.stream(values).map(value -> Math.abs(value - used)).max().orElseThrow(),
            "the sensors of "
                + quantity.key()
                + " differ by more than "
                + Decimals.plain(tolerance(quantity, policy))));
  }

  public static boolean agree(Quantity quantity, double one, double other, WeatherPolicy policy) {
    return Math.abs(one - other) <= tolerance(quantity, policy) + ROUNDING;
  }

  /** Those that the station file cannot set are about what 15 % of humidity amounts to. */
  private static double tolerance(Quantity quantity, WeatherPolicy policy) {
    return switch (quantity) {
      case DEW_POINT, WET_BULB -> 2 * policy.tolerance().temperatureC();
      case REFRACTIVITY -> 15;
      case ZENITH_DELAY -> 0.03;
      case GRADIENT_NORTH, GRADIENT_EAST -> 0.001;
      case VERTICAL_TEC -> 8;
      default -> policy.tolerance().of(quantity);
    };
  }
}
