package io.refractd.air;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Temperature and water vapour from the surface to about 90 km. Levels are placed by their depth,
 * which is ln(surface pressure / pressure) and so grows upward. Between levels, temperature and the
 * logarithm of vapour's share of the pressure are linear in depth. Heights follow from hydrostatic
 * balance, with gravity by latitude and height (Marini and Murray 1973, appendix 3). Immutable.
 */
public final class AirColumn {
  /** These depths are so close that interpolating costs under 0.1 mm of zenith delay. */
  static final double[] DEPTHS =
      DoubleStream.iterate(
              0,
              d -> d < 13,
              d -> d + Math.min(0.7, Math.min(0.01 + d / 5, 0.035 * Math.exp(d / 2))))
          .toArray();

  private static final double LAPSE_K_PER_M = 0.0065;

  /** At that lapse rate, temperature varies as pressure to this power. */
  private static final double LAPSE_EXPONENT = 0.190263;

  private static final double LEAST_VAPOUR = 1e-7;
  private static final double STRATOSPHERE_HPA = 90;
  private static final double STRATOSPHERE_VAPOUR = 6e-6;

  /** The US Standard Atmosphere of 1976, from its tropopause up, against −ln(hPa). */
  private static final PiecewiseLinear UPPER_AIR_K =
      new PiecewiseLinear(
          DoubleStream.of(54.749, 8.6802, 1.1091, 0.66939, 0.039564, 0.003734)
              .map(hpa -> -Math.log(hpa))
              .toArray(),
          new double[] {216.65, 228.65, 270.65, 270.65, 214.65, 186.95});

  // The depths over which a sonde's disagreement with the surface reading fades to 1/e.
  private static final double TEMPERATURE_FADE = 0.1;
  private static final double VAPOUR_FADE = 0.3;

  /** A sonde that reports every second is thinned to about this step in depth, or 16 m. */
  private static final double FINEST_STEP = 0.002;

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
      double most = depths[i] > stratosphereDepth ? STRATOSPHERE_VAPOUR : 1;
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
      temperaturesK[i] =
          Math.max(
              ground.temperatureK() * Math.exp(-LAPSE_EXPONENT * DEPTHS[i]),
              Math.min(upperK, ground.temperatureK() + 20 * DEPTHS[i]));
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
    return textbook(surface).joined(sounding, 1, 1);
  }

  /**
   * Blends this air with a sounding. The surface values stay as they are, and this air fills in
   * wherever the sounding has no data.
   *
   * @param temperatureTrust the weight of the sounding's temperatures, from 0 to 1
   * @param vapourTrust the weight of the sounding's vapour, from 0 to 1
   */
  public AirColumn joined(Sounding sounding, double temperatureTrust, double vapourTrust) {
    List<Sounding.Level> levels = sounding.isForecast() ? grounded(sounding) : sounding.levels();
    double[] sondeDepths =
        levels.stream().mapToDouble(l -> Math.log(surfaceHpa / l.pressureHpa())).toArray();
    PiecewiseLinear sondeK =
        new PiecewiseLinear(
            sondeDepths,
            levels.stream().mapToDouble(l -> l.temperatureC() + Weather.ZERO_C_IN_K).toArray());
    PiecewiseLinear sondeLog =
        new PiecewiseLinear(
            sondeDepths, levels.stream().mapToDouble(AirColumn::logVapour).toArray());
    PiecewiseLinear ownK = new PiecewiseLinear(depths, temperaturesK);
    PiecewiseLinear ownLog =
        new PiecewiseLinear(depths, Arrays.stream(vapours).map(Math::log).toArray());
    double[] all = merged(sondeDepths);
    double[] joinedK = new double[all.length];
    double[] joinedVapours = new double[all.length];
    double surfaceK = excess(sondeK, ownK, 0, 1);
    double surfaceLog = excess(sondeLog, ownLog, 0, VAPOUR_FADE);
    for (int i = 0; i < all.length; i++) {
      double d = all[i];
      double excessK = excess(sondeK, ownK, d, 1) - surfaceK * Math.exp(-d / TEMPERATURE_FADE);
      double excessLog =
          excess(sondeLog, ownLog, d, VAPOUR_FADE) - surfaceLog * Math.exp(-d / VAPOUR_FADE);
      joinedK[i] = ownK.at(d) + temperatureTrust * excessK;
      joinedVapours[i] = Math.exp(ownLog.at(d)) * (1 + vapourTrust * (Math.exp(excessLog) - 1));
      // If the ground is far moister than at the launch, the air aloft cannot follow in proportion.
      double saturated =
          MoistAir.saturationHpa(joinedK[i] - Weather.ZERO_C_IN_K) * Math.exp(d) / surfaceHpa;
      joinedVapours[i] = Math.min(joinedVapours[i], 1.1 * saturated);
    }
    return new AirColumn(surfaceHpa, all, joinedK, joinedVapours);
  }

  /** This air with the vapour aloft multiplied by a factor; the surface keeps its own. */
  public AirColumn withVapourAloft(double factor) {
    double[] scaled = new double[depths.length];
    Arrays.setAll(scaled, i -> vapours[i] * (factor + (1 - factor) * Math.exp(-depths[i] / 0.15)));
    return new AirColumn(surfaceHpa, depths, temperaturesK, scaled);
  }

  /**
   * The refractivity of this air at a site, for light or, if the wavelength is NaN, radio. It is
   * continued down to sea level, for rays that start below the horizon.
   */
  public Profile profile(Site site, double wavelengthNm) {
    int below = (int) Math.ceil(Math.max(0, site.heightM()) / 500);
    double[] heightsM = new double[below + depths.length];
    MoistAir[] air = new MoistAir[heightsM.length];
    for (int i = 0; i < below; i++) {
      heightsM[i] = -site.heightM() * (below - i) / below;
      double warmerK = temperaturesK[0] - LAPSE_K_PER_M * heightsM[i];
      air[i] =
          new MoistAir(
              surfaceHpa * Math.pow(warmerK / temperaturesK[0], 1 / LAPSE_EXPONENT),
              warmerK,
              vapours[0]);
    }
    double latitudeRad = Math.toRadians(site.latitudeDeg());
    double sin = Math.sin(latitudeRad);
    double sin2 = Math.sin(2 * latitudeRad);
    double gravity = 9.780327 * (1 + 0.0053024 * sin * sin - 5.8e-6 * sin2 * sin2);
    double gravityRadiusM = 2 * gravity / (3.085462e-6 + 2.27e-9 * Math.cos(2 * latitudeRad));
    double potential = gravity * site.heightM() / (1 + site.heightM() / gravityRadiusM);
    for (int i = 0; i < depths.length; i++) {
      int at = below + i;
      air[at] = new MoistAir(surfaceHpa * Math.exp(-depths[i]), temperaturesK[i], vapours[i]);
      if (i > 0) {
        double mean = (air[at - 1].scalePotentialJPerKg() + air[at].scalePotentialJPerKg()) / 2;
        potential += mean * (depths[i] - depths[i - 1]);
        heightsM[at] = potential / (gravity - potential / gravityRadiusM) - site.heightM();
      }
    }
    return new Profile(
        site.radiusM(),
        heightsM,
        Arrays.stream(air).mapToDouble(a -> a.phaseN(wavelengthNm)).toArray(),
        Arrays.stream(air).mapToDouble(a -> a.groupN(wavelengthNm)).toArray(),
        Arrays.stream(air).mapToDouble(MoistAir::relativeDensity).toArray());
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

  /**
   * A forecast has no level at the ground, so the surface reading becomes its first. Otherwise what
   * its lowest level knows better than this air would be taken for an error, and faded out aloft.
   */
  private List<Sounding.Level> grounded(Sounding forecast) {
    double temperatureC = temperaturesK[0] - Weather.ZERO_C_IN_K;
    double humidityPct = 100 * vapours[0] * surfaceHpa / MoistAir.saturationHpa(temperatureC);
    return Stream.concat(
            Stream.of(new Sounding.Level(surfaceHpa, temperatureC, humidityPct)),
            forecast.levels().stream()
                .filter(level -> Math.log(surfaceHpa / level.pressureHpa()) > FINEST_STEP))
        .toList();
  }

  private static double logVapour(Sounding.Level level) {
    double vapourHpa = level.humidityPct() / 100 * MoistAir.saturationHpa(level.temperatureC());
    return Math.log(Math.max(LEAST_VAPOUR, vapourHpa / level.pressureHpa()));
  }

  /** The sonde's value minus this air's. It fades above the sonde, and into a gap from each end. */
  private double excess(PiecewiseLinear sonde, PiecewiseLinear own, double depth, double fade) {
    if (sonde.isEmpty() || sonde.lastX() < 0) {
      return 0;
    }
    DoubleUnaryOperator from =
        x ->
            Double.isNaN(x) ? 0 : (sonde.at(x) - own.at(x)) * Math.exp(-Math.abs(depth - x) / fade);
    double below = sonde.floorX(depth);
    double above = sonde.higherX(depth);
    if (Double.isNaN(above)) {
      return from.applyAsDouble(below);
    }
    double base = Double.isNaN(below) ? 0 : below;
    if (surfaceHpa * (Math.exp(-base) - Math.exp(-above)) > Sounding.GAP_HPA + 1e-6) {
      double share = (depth - base) / (above - base);
      return (1 - share) * from.applyAsDouble(below) + share * from.applyAsDouble(above);
    }
    double within = Double.isNaN(below) ? above : depth;
    return sonde.at(within) - own.at(within);
  }

  /** This air's depths and the sonde's, with more between them where vapour can change fast. */
  private double[] merged(double[] sondeDepths) {
    double[] wanted =
        DoubleStream.concat(Arrays.stream(depths), Arrays.stream(sondeDepths))
            .filter(d -> d <= depths[depths.length - 1])
            .sorted()
            .toArray();
    DoubleStream.Builder all = DoubleStream.builder().add(0);
    double thinning = sondeDepths.length > 500 ? FINEST_STEP : 1e-4;
    double last = 0;
    for (double depth : wanted) {
      if (depth - last >= thinning * (1 + last)) {
        int parts = depth < 0.8 ? (int) Math.ceil((depth - last) / 0.008) : 1;
        for (int part = 1; part <= parts; part++) {
          all.add(last + (depth - last) * part / parts);
        }
        last = depth;
      }
    }
    return all.build().toArray();
  }
}
