package io.refractd.model;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A model for weather that lies between that of some prepared ones: their weighted mean. Unlike
 * them it belongs to one thread, which sets the weights before each sample.
 */
public final class WeatherBlend implements PreparedModel {
  /** No duct reaches this high, so one search of the mean can replace one of each corner. */
  private static final double CLEAR_DEG = 2;

  private final PreparedModel[] corners;
  private final double[] weights;
  private final WeatherBlend owner;
  private final Correction corner = new Correction();

  /** The quick way for far targets; null unless every corner has tables of rays. */
  private final FarCorrections.@Nullable Mean far;

  private boolean hasFailed;

  public WeatherBlend(List<PreparedModel> corners) {
    this(corners.toArray(PreparedModel[]::new), new double[corners.size()], null);
  }

  private WeatherBlend(PreparedModel[] corners, double[] weights, @Nullable WeatherBlend owner) {
    this.corners = corners;
    this.weights = weights;
    this.owner = owner == null ? this : owner;
    FarCorrections[] tables =
        Stream.of(corners)
            .flatMap(
                one ->
                    one instanceof PreparedRayTrace rays
                        ? Stream.ofNullable(rays.far())
                        : Stream.empty())
            .toArray(FarCorrections[]::new);
    far = tables.length == corners.length ? new FarCorrections.Mean(tables, weights) : null;
  }

  /** Gives the weights, to be filled in afresh. They must add up to 1. */
  public double[] reweigh() {
    if (far != null) {
      far.weightsChanged();
    }
    return weights;
  }

  /**
   * Whether an answer since it was last asked was not smooth in the weather, as at a duct, and is
   * no good.
   */
  public boolean takeFailure() {
    boolean had = hasFailed;
    hasFailed = false;
    return had;
  }

  @Override
  public void fromApparent(double rangeM, double elevationDeg, Correction out) {
    if (far != null && far.lookUp(rangeM, elevationDeg, out)) {
      return;
    }
    corners[0].fromApparent(rangeM, elevationDeg, out);
    out.scale(weights[0]);
    for (int i = 1; i < corners.length; i++) {
      corners[i].fromApparent(rangeM, elevationDeg, corner);
      owner.hasFailed |= !out.add(weights[i], corner);
    }
  }

  @Override
  public void fromTrue(double rangeM, double trueElevationDeg, Correction out) {
    if (far != null
        && trueElevationDeg > CLEAR_DEG
        && Inversion.solve(this, true, rangeM, trueElevationDeg, 0, out)) {
      return;
    }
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
