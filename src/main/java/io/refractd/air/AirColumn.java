package io.refractd.air;

import java.util.ArrayList;
import java.util.List;

/**
 * Temperature and vapour against pressure, from the surface to about 90 km. Heights follow from
 * hydrostatic balance, with gravity by latitude and height (Marini and Murray 1973, appendix 3).
 */
public final class AirColumn {
  private static final double TOP_HPA = 0.002;
  private static final double TROPOPAUSE_K = 216.65;

  /** The exponent of pressure that gives a fall of 6.5 K in each kilometre. */
  private static final double LAPSE_EXPONENT = 0.190263;

  private final List<MoistAir> levels;

  private AirColumn(List<MoistAir> levels) {
    this.levels = levels;
  }

  /**
   * Textbook air above a surface reading: 6.5 K colder each kilometre up to an isothermal
   * stratosphere, with a share of vapour that falls as the cube of pressure.
   */
  public static AirColumn textbook(Weather surface) {
    MoistAir ground = MoistAir.of(surface);
    double coldestK = Math.min(TROPOPAUSE_K, ground.temperatureK());
    List<MoistAir> levels = new ArrayList<>();
    double depth = 0;
    while (ground.pressureHpa() * Math.exp(-depth) > TOP_HPA) {
      double ratio = Math.exp(-depth);
      levels.add(
          new MoistAir(
              ground.pressureHpa() * ratio,
              Math.max(coldestK, ground.temperatureK() * Math.pow(ratio, LAPSE_EXPONENT)),
              ground.vapourFraction() * ratio * ratio * ratio));
      depth += 0.05 + 0.1 * depth;
    }
    return new AirColumn(levels);
  }

  /** The refractivity of this air above a site, for light or, if the wavelength is NaN, radio. */
  public Profile profile(Site site, double wavelengthNm) {
    double latitudeRad = Math.toRadians(site.latitudeDeg());
    double sin = Math.sin(latitudeRad);
    double sin2 = Math.sin(2 * latitudeRad);
    double gravity = 9.780327 * (1 + 0.0053024 * sin * sin - 5.8e-6 * sin2 * sin2);
    double gravityRadiusM = 2 * gravity / (3.085462e-6 + 2.27e-9 * Math.cos(2 * latitudeRad));
    double potential = gravity * site.heightM() / (1 + site.heightM() / gravityRadiusM);
    double[] heightsM = new double[levels.size()];
    for (int i = 1; i < heightsM.length; i++) {
      MoistAir below = levels.get(i - 1);
      MoistAir above = levels.get(i);
      potential +=
          (below.scalePotentialJPerKg() + above.scalePotentialJPerKg())
              / 2
              * Math.log(below.pressureHpa() / above.pressureHpa());
      heightsM[i] = potential / (gravity - potential / gravityRadiusM) - site.heightM();
    }
    return new Profile(
        site.radiusM(),
        heightsM,
        levels.stream().mapToDouble(air -> air.phaseN(wavelengthNm)).toArray(),
        levels.stream().mapToDouble(air -> air.groupN(wavelengthNm)).toArray());
  }
}
