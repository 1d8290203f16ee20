package io.refractd.air;

import io.refractd.support.math.Smooth;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Temperature and water vapour from the surface to about 90 km. Levels are placed by their depth,
 * which is ln(surface pressure / pressure) and so grows upward, and is negative below the sensor.
 * Between levels, temperature and the logarithm of vapour's share of the pressure are linear in
 * depth. Heights follow from hydrostatic balance, with gravity by latitude and height (Marini and
 * Murray 1973, appendix 3). Immutable.
 */
public final class AirColumn {
  /** These depths are so close that interpolating costs under 0.1 mm of zenith delay. */
  static final double[] DEPTHS =
      DoubleStream.iterate(
              0,
              d -> d < 13,
              d -> d + Math.min(0.7, Math.min(0.01 + d / 5, 0.035 * Math.exp(d / 2))))
          .toArray();

  /** At a lapse rate of 6.5 K a kilometre, temperature varies as pressure to this power. */
  private static final double LAPSE_EXPONENT = 0.190263;

  /** A change to the vapour aloft grows over this depth, so that the surface keeps its own. */
  static final double VAPOUR_ONSET = 0.15;

  static final double LEAST_VAPOUR = 1e-7;
  private static final double STRATOSPHERE_HPA = 90;
  private static final double STRATOSPHERE_VAPOUR = 6e-6;

  /** The US Standard Atmosphere of 1976, from its tropopause up, against −ln(hPa). */
  private static final PiecewiseLinear UPPER_AIR_K =
      new PiecewiseLinear(
          DoubleStream.of(54.749, 8.6802, 1.1091, 0.66939, 0.039564, 0.003734)
              .map(hpa -> -Math.log(hpa))
              .toArray(),
          new double[] {216.65, 228.65, 270.65, 270.65, 214.65, 186.95});

  /**
   * Continued downward, air keeps its lowest layer's slopes only for about this depth, or 4 m. They
   * are those next to the ground, and a sensor that looks down is clear of it.
   */
  private static final double KEPT_DEPTH = 5e-4;

  /** In soundings' lowest kilometre, vapour's share varies as pressure to this power. */
  private static final double LOW_VAPOUR_EXPONENT = 2;

  /** No real air is thinner in height than this, for each unit of depth. */
  private static final double LEAST_SCALE_M = 5000;

  private final double surfaceHpa;
  private final double[] depths;
  private final double[] temperaturesK;
  private final double[] vapours;

  AirColumn(double surfaceHpa, double[] depths, double[] temperaturesK, double[] vapours) {
    this.surfaceHpa = surfaceHpa;
    this.depths = depths;
    this.temperaturesK = temperaturesK;
    this.vapours = new double[depths.length];
    double stratosphereDepth = Math.log(surfaceHpa / STRATOSPHERE_HPA);
    for (int i = 0; i < depths.length; i++) {
      // The limit closes in steeply, but not at once, or a change of pressure would make a step.
      double most = STRATOSPHERE_VAPOUR * Math.exp(20 * Math.max(0, stratosphereDepth - depths[i]));
      this.vapours[i] = Math.max(LEAST_VAPOUR, Math.min(most, vapours[i]));
    }
  }

  /**
   * Textbook air above a surface reading: 6.5 K colder each kilometre up to a standard
   * stratosphere, with a share of vapour that falls as the cube of pressure.
   */
  public static AirColumn textbook(Weather surface) {
    MoistAir ground = MoistAir.of(surface);
    double[] temperaturesK = new double[DEPTHS.length];
    double[] vapours = new double[DEPTHS.length];
    double logHpa = Math.log(ground.pressureHpa());
    for (int i = 0; i < DEPTHS.length; i++) {
      double upperK = UPPER_AIR_K.at(DEPTHS[i] - logHpa);
      double lapsedK = ground.temperatureK() * Math.exp(-LAPSE_EXPONENT * DEPTHS[i]);
      double roundingK = Math.min(1, DEPTHS[i]);
      double leastK = -Smooth.max(-upperK, -ground.temperatureK() - 20 * DEPTHS[i], roundingK);
      temperaturesK[i] = Smooth.max(lapsedK, leastK, roundingK);
      vapours[i] = ground.vapourFraction() * Math.exp(-3 * DEPTHS[i]);
    }
    return new AirColumn(ground.pressureHpa(), DEPTHS, temperaturesK, vapours);
  }

  /** The air that a sounding measured, with textbook air above its top. */
  public static AirColumn of(Sounding sounding) {
    Weather surface = sounding.surface();
    if (surface == null) {
      throw new IllegalArgumentException("the sounding has no whole reading at the surface");
    }
    return ColumnBlend.of(textbook(surface), sounding);
  }

  /** This air with the vapour aloft multiplied by a factor; the surface keeps its own. */
  public AirColumn withVapourAloft(double factor) {
    double[] scaled = new double[depths.length];
    Arrays.setAll(
        scaled, i -> vapours[i] * (factor + (1 - factor) * fading(depths[i] / VAPOUR_ONSET)));
    return new AirColumn(surfaceHpa, depths, temperaturesK, scaled);
  }

  /**
   * The refractivity of this air at a site, for light or, if the wavelength is NaN, radio. It
   * reaches down to the ground, for rays that start below the horizon.
   */
  public Profile profile(Site site, double wavelengthNm) {
    double groundM = site.groundHeightM() - site.heightM();
    AirColumn whole = downTo(groundM / LEAST_SCALE_M);
    MoistAir[] air = new MoistAir[whole.depths.length];
    Arrays.setAll(air, i -> whole.parcel(i, 0));
    double[] heightsM = whole.heightsM(air, site);
    int lowest = 0;
    while (heightsM[lowest + 1] <= groundM) {
      lowest++;
    }
    air[lowest] =
        whole.parcel(
            lowest, (groundM - heightsM[lowest]) / (heightsM[lowest + 1] - heightsM[lowest]));
    heightsM[lowest] = groundM;
    List<MoistAir> above = List.of(air).subList(lowest, air.length);
    return new Profile(
        site.radiusM(),
        Arrays.copyOfRange(heightsM, lowest, air.length),
        above.stream().mapToDouble(a -> a.phaseN(wavelengthNm)).toArray(),
        above.stream().mapToDouble(a -> a.groupN(wavelengthNm)).toArray(),
        above.stream().mapToDouble(MoistAir::relativeDensity).toArray());
  }

  /**
   * This air, continued down to a depth. It starts with its lowest layer's slopes, so there is no
   * kink, and turns to the usual ones.
   */
  AirColumn downTo(double depth) {
    double[] drops =
        DoubleStream.iterate(2e-4, d -> (d - 2e-4) / 1.7 < depths[0] - depth, d -> 2e-4 + 1.7 * d)
            .toArray();
    int added = drops.length;
    double[] all = new double[added + depths.length];
    double[] kelvin = new double[all.length];
    double[] shares = new double[all.length];
    System.arraycopy(depths, 0, all, added, depths.length);
    System.arraycopy(temperaturesK, 0, kelvin, added, depths.length);
    System.arraycopy(vapours, 0, shares, added, depths.length);
    double layer = depths[1] - depths[0];
    double slopeK = (temperaturesK[0] - temperaturesK[1]) / layer;
    double slopeLog = Math.log(vapours[0] / vapours[1]) / layer;
    for (int i = 0; i < added; i++) {
      double drop = drops[added - 1 - i];
      all[i] = depths[0] - drop;
      kelvin[i] = temperaturesK[0] + change(drop, slopeK, LAPSE_EXPONENT * temperaturesK[0]);
      shares[i] =
          Math.min(
              mostVapour(all[i], kelvin[i]),
              vapours[0] * Math.exp(change(drop, slopeLog, LOW_VAPOUR_EXPONENT)));
    }
    return added == 0 ? this : new AirColumn(surfaceHpa, all, kelvin, shares);
  }

  /**
   * Goes from 1 at the sensor to 0 far from it: as exp(−x) above, and with the same slope below.
   */
  static double fading(double x) {
    return x >= 0 ? Math.exp(-x) : (1 - 2 * x) * Math.exp(x);
  }

  /** A share of vapour that is a little beyond saturation. */
  double mostVapour(double depth, double kelvin) {
    return 1.1
        * MoistAir.saturationHpa(kelvin - Weather.ZERO_C_IN_K)
        * Math.exp(depth)
        / surfaceHpa;
  }

  double surfaceHpa() {
    return surfaceHpa;
  }

  double[] depths() {
    return depths;
  }

  public double temperatureK(double depth) {
    return temperaturesK(new double[] {depth})[0];
  }

  /** The temperatures at other depths. */
  double[] temperaturesK(double[] at) {
    return at == depths
        ? temperaturesK
        : Arrays.stream(at).map(new PiecewiseLinear(depths, temperaturesK)::at).toArray();
  }

  /** Vapour's share of the pressure at other depths. */
  double[] vapours(double[] at) {
    return at == depths
        ? vapours
        : Arrays.stream(at).map(new PiecewiseLinear(depths, vapours)::at).toArray();
  }

  private static double change(double drop, double firstSlope, double lastSlope) {
    return lastSlope * drop + (firstSlope - lastSlope) * KEPT_DEPTH * Math.tanh(drop / KEPT_DEPTH);
  }

  /** The air at a share of the way from a level to the next. */
  private MoistAir parcel(int level, double share) {
    int next = share == 0 ? level : level + 1;
    return new MoistAir(
        surfaceHpa * Math.exp(-depths[level] - share * (depths[next] - depths[level])),
        temperaturesK[level] + share * (temperaturesK[next] - temperaturesK[level]),
        vapours[level] * Math.pow(vapours[next] / vapours[level], share));
  }

  /** Each level's height above the site. */
  private double[] heightsM(MoistAir[] air, Site site) {
    double latitudeRad = Math.toRadians(site.latitudeDeg());
    double sin = Math.sin(latitudeRad);
    double sin2 = Math.sin(2 * latitudeRad);
    double gravity = 9.780327 * (1 + 0.0053024 * sin * sin - 5.8e-6 * sin2 * sin2);
    double gravityRadiusM = 2 * gravity / (3.085462e-6 + 2.27e-9 * Math.cos(2 * latitudeRad));
    double[] potentials = new double[air.length];
    for (int i = 1; i < air.length; i++) {
      double mean = (air[i - 1].scalePotentialJPerKg() + air[i].scalePotentialJPerKg()) / 2;
      potentials[i] = potentials[i - 1] + mean * (depths[i] - depths[i - 1]);
    }
    int station = Arrays.binarySearch(depths, 0);
    double offset =
        gravity * site.heightM() / (1 + site.heightM() / gravityRadiusM) - potentials[station];
    double[] heightsM =
        Arrays.stream(potentials)
            .map(p -> (p + offset) / (gravity - (p + offset) / gravityRadiusM) - site.heightM())
            .toArray();
    heightsM[station] = 0;
    return heightsM;
  }
}
