package io.refractd.sample.track;

import io.refractd.support.text.Decimals;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a sensor has chosen for its samples that have no range.
 *
 * @param lastRangeMaxAgeS how long a target's last range serves
 * @param nearestRangeM how near a target that is taken as far could be, which sets its sigma
 * @param isOptical whether it never has a range
 * @param rangeFrom the id of the sensor whose range it borrows, or {@link #NO_SENSOR}
 */
public record AnglesAlone(
    Choice choice,
    double lastRangeMaxAgeS,
    double nearestRangeM,
    boolean isOptical,
    int rangeFrom) {
  public static final int NO_SENSOR = -1;
  public static final AnglesAlone DEFAULT =
      new AnglesAlone(Choice.UNCORRECTED, 10, 0, false, NO_SENSOR);

  public static final String MAX_AGE = "last_range_max_age_s";
  public static final String NEAREST = "nearest_range_m";
  public static final List<String> KEYS = List.of(MAX_AGE, NEAREST);

  /** The range that the angles are corrected for. */
  public enum Choice {
    UNCORRECTED,
    LAST_RANGE,
    FAR_TARGET,
    LAST_RANGE_OR_FAR
  }

  public boolean isCorrected() {
    return choice != Choice.UNCORRECTED;
  }

  /**
   * A measured range, or NaN if it is the zero with which a radar says that it has none, or an
   * optical tracker's filler.
   */
  public double rangeM(double measuredM) {
    return isOptical || (measuredM == 0 && isCorrected()) ? Double.NaN : measuredM;
  }

  /** These settings with another choice, unless that is null. */
  public AnglesAlone with(@Nullable Choice other) {
    return other == null
        ? this
        : new AnglesAlone(other, lastRangeMaxAgeS, nearestRangeM, isOptical, rangeFrom);
  }

  /** These settings, for another kind of sensor or with another's range. */
  public AnglesAlone with(boolean optical, int lender) {
    return new AnglesAlone(choice, lastRangeMaxAgeS, nearestRangeM, optical, lender);
  }

  /**
   * These settings with some of {@link #KEYS} changed.
   *
   * @throws IllegalArgumentException if a value makes no sense, or the choice has no use for it
   */
  public AnglesAlone with(Map<String, Double> changes) {
    require(changes, MAX_AGE, usesLastRange(), "last-range", 600);
    require(changes, NEAREST, usesFarTarget(), "far-target", 1e13);
    return new AnglesAlone(
        choice,
        changes.getOrDefault(MAX_AGE, lastRangeMaxAgeS),
        changes.getOrDefault(NEAREST, nearestRangeM),
        isOptical,
        rangeFrom);
  }

  public boolean usesLastRange() {
    return choice == Choice.LAST_RANGE || choice == Choice.LAST_RANGE_OR_FAR;
  }

  public boolean usesFarTarget() {
    return choice == Choice.FAR_TARGET || choice == Choice.LAST_RANGE_OR_FAR;
  }

  private static void require(
      Map<String, Double> changes, String key, boolean isUsed, String user, double most) {
    Double value = changes.get(key);
    if (value != null && !isUsed) {
      throw new IllegalArgumentException(
          key + " needs angles_alone to be " + user + " or last-range-or-far");
    }
    if (value != null && !(value >= 0 && value <= most)) {
      throw new IllegalArgumentException(key + " must be from 0 to " + Decimals.plain(most));
    }
  }
}
