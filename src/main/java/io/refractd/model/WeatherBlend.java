package io.refractd.model;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A model for weather that lies between that of some prepared ones: their weighted mean. Unlike
 * them it belongs to one thread, which sets the weights before each sample.
 */
public final class WeatherBlend implements PreparedModel {
  private final PreparedModel[] corners;
  private final double[] weights;
  private final WeatherBlend owner;
  private final Correction corner = new Correction();
  private boolean hasFailed;

  public WeatherBlend(List<PreparedModel> corners) {
    this(corners.toArray(PreparedModel[]::new), new double[corners.size()], null);
  }

  private WeatherBlend(PreparedModel[] corners, double[] weights, @Nullable WeatherBlend owner) {
    this.corners = corners;
    this.weights = weights;
    this.owner = owner == null ? this : owner;
  }

  /** Starts a sample, and gives the weights to fill in. They must add up to 1. */
  public double[] begin() {
    hasFailed = false;
    return weights;
  }

  /** Whether an answer since then was not smooth in the weather, as at a duct, and is no good. */
  public boolean hasFailed() {
    return hasFailed;
  }

  @Override
  public void fromApparent(double rangeM, double elevationDeg, Correction out) {
    corners[0].fromApparent(rangeM, elevationDeg, out);
    out.scale(weights[0]);
    for (int i = 1; i < corners.length; i++) {
      corners[i].fromApparent(rangeM, elevationDeg, corner);
      owner.hasFailed |= !out.add(weights[i], corner);
    }
  }

  @Override
  public void fromTrue(double rangeM, double trueElevationDeg, Correction out) {
    corners[0].fromTrue(rangeM, trueElevationDeg, out);
    out.scale(weights[0]);
    for (int i = 1; i < corners.length; i++) {
      corners[i].fromTrue(rangeM, trueElevationDeg, corner);
      owner.hasFailed |= !out.add(weights[i], corner);
    }
  }

  @Override
  public PreparedModel withoutTables() {
    return new WeatherBlend(
        Stream.of(corners).map(PreparedModel::withoutTables).toArray(PreparedModel[]::new),
        weights,
        owner);
  }

  /** It hardly depends on the weather. */
  @Override
  public AzimuthTerm azimuthTerm() {
    return corners[0].azimuthTerm();
  }
}
