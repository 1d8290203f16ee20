package io.refractd.tool.trace;

import static io.refractd.support.text.Decimals.cell;
import static java.lang.Double.NaN;

import io.refractd.air.Profile;
import io.refractd.support.text.Decimals;
import io.refractd.trace.Ray;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The six ray elements of Link and Sekera (1940), as rows at rising heights along a ray.
 *
 * @param stationM the height above sea level from which the profile counts
 */
public record RayElementTable(Profile profile, double stationM) {
  /** The columns. The paper's derivatives are by a radian, and by the Earth's radius. */
  static final String HEADER =
      "from_height_m,elevation_deg,height_m,central_angle_deg,bending_deg,zenith_angle_deg,air_mass_km,path_m,range_correction_m,elevation_correction_deg,dbending_dz_deg,dbending_dd_deg";

  private static final double STEP_DEG = 1e-4;

  /**
   * A profile has a kink at each level, where the derivative by height is unbounded. A step of one
   * layer up and down smooths it, as the paper's own gradients do.
   */
  private static final double STEP_M = 1000;

  /** One point of a ray: the values that are plotted, and its whole line of the table. */
  record Row(
      double fromM,
      double elevationDeg,
      double heightM,
      double bendingDeg,
      double pathM,
      String csv) {}

  /**
   * One ray's rows.
   *
   * @param failure why its last row is short of the height that was asked for; else null
   */
  public record Course(List<Row> rows, @Nullable String failure) {}

  /** Follows a ray, with a row at each multiple of a step in height, and at its end. */
  public Course follow(double fromM, double elevationDeg, double toM, double stepM) {
    if (fromM - stationM < profile.heightM(0)
        || fromM - stationM >= profile.heightM(profile.levels() - 1)) {
      String ground = Decimals.plain(stationM + profile.heightM(0));
      long top = Math.round(stationM + profile.heightM(profile.levels() - 1));
      throw new IllegalArgumentException(
          "the ray must start inside the air, between " + ground + " and " + top + " m");
    }
    if (toM <= fromM && elevationDeg >= 0) {
      throw new IllegalArgumentException("a rising ray must end above its start");
    }
    List<Double> heights = new ArrayList<>();
    Ray probe = new Ray();
    for (double m = stepM * Math.ceil(fromM / stepM - 1);
        m > (toM < fromM ? toM : Double.NEGATIVE_INFINITY)
            && elevationDeg < 0
            && reaches(probe, fromM, elevationDeg, m);
        m -= stepM) {
      heights.add(m);
    }
    double lowestM = heights.isEmpty() ? fromM : heights.get(heights.size() - 1);
    double topM = Math.min(toM, stationM + profile.heightM(profile.levels() - 1));
    for (double m = stepM * Math.floor(lowestM / stepM + 1); m < topM && toM >= fromM; m += stepM) {
      heights.add(m);
    }
    heights.add(toM);
    return at(fromM, elevationDeg, heights);
  }

  /** The rays of the paper's tables, oblique and then horizontal, each for 40 km of height. */
  public List<Course> tables() {
    List<Course> paths = new ArrayList<>();
    for (double zenithDeg : new double[] {89.5, 89, 88.5, 88, 87, 86, 85, 83, 80, 75}) {
      IntStream.of(0, 5, 10, 15, 20).forEach(km -> paths.add(tabulated(km, 90 - zenithDeg)));
    }
    IntStream.rangeClosed(0, 30)
        .filter(km -> km <= 16 || km % 2 == 0)
        .forEach(km -> paths.add(tabulated(km, 0)));
    return paths;
  }

  private Course tabulated(int fromKm, double elevationDeg) {
    double fromM = Math.max(1000.0 * fromKm, stationM + profile.heightM(0));
    return at(
        fromM,
        elevationDeg,
        IntStream.rangeClosed(1, 40)
            .filter(km -> km <= 20 || km % 5 == 0)
            .mapToObj(km -> fromM + 1000 * km)
            .toList());
  }

  private Course at(double fromM, double elevationDeg, List<Double> heights) {
    Ray ray = launch(new Ray(), fromM, elevationDeg);
    Ray lower = launch(new Ray(), fromM, elevationDeg == 0 ? 0 : elevationDeg - STEP_DEG);
    Ray higher = launch(new Ray(), fromM, elevationDeg + STEP_DEG);
    double spanRad = Math.toRadians(elevationDeg == 0 ? STEP_DEG : 2 * STEP_DEG);
    List<Row> rows = new ArrayList<>(List.of(row(fromM, elevationDeg, ray, 0, NaN)));
    for (double m : heights) {
      if (!ray.toHeight(m - stationM)) {
        rows.add(row(fromM, elevationDeg, ray, NaN, NaN));
        return new Course(
            rows,
            ray.isBlocked()
                ? "blocked: the ray meets the ground"
                : ray.hasTurnedDown()
                    ? "ducted: the ray turns back down"
                    : "the ray leaves the air");
      }
      boolean near = lower.toHeight(m - stationM) && higher.toHeight(m - stationM);
      double perRadianDeg = near ? (lower.bendingDeg() - higher.bendingDeg()) / spanRad : NaN;
      rows.add(
          row(
              fromM,
              elevationDeg,
              ray,
              perRadianDeg,
              elevationDeg == 0 ? perRadiusDeg(fromM, m) : NaN));
    }
    return new Course(rows, null);
  }

  /** How much less a horizontal ray bends as its asymptote moves away from the Earth's centre. */
  private double perRadiusDeg(double fromM, double toM) {
    double stepM = Math.min(STEP_M, (toM - fromM) / 4);
    Ray low = launch(new Ray(), Math.max(fromM - stepM, stationM + profile.heightM(0)), 0);
    Ray high = launch(new Ray(), fromM + stepM, 0);
    return low.toHeight(toM - stationM) && high.toHeight(toM - stationM)
        ? (low.bendingDeg() - high.bendingDeg())
            / (high.asymptoteM() - low.asymptoteM())
            * (profile.radiusM() - stationM)
        : NaN;
  }

  private boolean reaches(Ray ray, double fromM, double elevationDeg, double m) {
    return m - stationM >= profile.heightM(0)
        && launch(ray, fromM, elevationDeg).toHeight(m - stationM);
  }

  private Ray launch(Ray ray, double fromM, double elevationDeg) {
    return ray.launch(profile, fromM - stationM, elevationDeg);
  }

  private Row row(
      double fromM, double elevationDeg, Ray ray, double perRadianDeg, double perRadiusDeg) {
    // A value is NaN if the profile does not give it, or the paper does not define it.
    double heightM = ray.heightM() + stationM;
    String csv =
        String.join(
            ",",
            cell(fromM, 6),
            cell(elevationDeg, 9),
            cell(heightM, 6),
            cell(ray.centralAngleDeg(), 9),
            cell(ray.bendingDeg(), 9),
            cell(ray.zenithAngleDeg(), 9),
            cell(ray.airMassM() / 1000, 6),
            cell(ray.pathM(), 6),
            cell(ray.rangeCorrectionM(), 6),
            cell(ray.elevationCorrectionDeg(), 9),
            cell(perRadianDeg, 6),
            cell(perRadiusDeg, 6));
    return new Row(fromM, elevationDeg, heightM, ray.bendingDeg(), ray.pathM(), csv);
  }
}
