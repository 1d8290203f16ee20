package io.refractd.format.file.forecast;

import io.refractd.air.Saturation;
import io.refractd.support.math.Place;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Four neighbouring points of a GRIB file's grid, with each message's values there. */
record GridCell(List<Place> corners, List<Message> messages) {
  private static final double SAME_DEG = 1e-4;

  /**
   * One quantity at one level and time.
   *
   * @param pressureHpa 0 for the ground
   * @param member tells the forecasts of an ensemble apart
   * @param values at the corners; NaN where there is none
   */
  @SuppressWarnings("ArrayRecordComponent") // it is never compared or changed
  record Message(
      String name,
      double pressureHpa,
      Instant run,
      Instant valid,
      String member,
      Saturation saturation,
      double[] values) {
    double at(double[] weights) {
      double sum = 0;
      for (int i = 0; i < weights.length; i++) {
        sum += weights[i] == 0 ? 0 : weights[i] * values[i];
      }
      return sum;
    }
  }

  /** The corners' weights, if they lie on two parallels and two meridians around a place. */
  double @Nullable [] bilinear(Place place) {
    double[] north =
        shares(corners.stream().mapToDouble(c -> c.latitudeDeg() - place.latitudeDeg()).toArray());
    double[] east = shares(corners.stream().mapToDouble(c -> c.eastOfDeg(place)).toArray());
    double[] weights = new double[corners.size()];
    Arrays.setAll(weights, i -> north[i] * east[i]);
    return Math.abs(Arrays.stream(weights).sum() - 1) < 1e-6 ? weights : null;
  }

  /** Weights on any grid; null if the place is beyond its edge. */
  double @Nullable [] weights(Place place) {
    double[] bilinear = bilinear(place);
    if (bilinear != null) {
      return bilinear;
    }
    double[] awayM = corners.stream().mapToDouble(place::distanceM).toArray();
    double spanM = corners.stream().mapToDouble(corners.get(0)::distanceM).max().orElse(0);
    if (Arrays.stream(awayM).min().orElse(0) > spanM + 1000) {
      return null;
    }
    double[] inverse = Arrays.stream(awayM).map(m -> 1 / (m * m + 1)).toArray();
    double sum = Arrays.stream(inverse).sum();
    return Arrays.stream(inverse).map(weight -> weight / sum).toArray();
  }

  /** Linear weights for offsets that take two values, one on each side of zero; else NaN. */
  private static double[] shares(double[] offsetsDeg) {
    double low = Arrays.stream(offsetsDeg).min().orElse(0);
    double high = Arrays.stream(offsetsDeg).max().orElse(0);
    boolean around = low < SAME_DEG && high > -SAME_DEG && high - low < 90;
    return Arrays.stream(offsetsDeg)
        .map(
            deg ->
                around && Math.min(deg - low, high - deg) < SAME_DEG
                    ? (deg - low < SAME_DEG ? high : -low) / (high - low)
                    : Double.NaN)
        .toArray();
  }
}
