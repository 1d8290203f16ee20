package io.refractd.air;

/**
 * A parcel of air: its density and its refractivity, N = (n − 1)·10⁶.
 *
 * <p>Radio: Rüeger (2002). Light: Ciddor (1996), 300 to 1700 nm, with 400 ppm of CO₂; it meets
 * NIST's value at 633 nm to 0.01 N. A wavelength of NaN means radio, where phase and group agree.
 *
 * @param vapourFraction vapour pressure over total pressure
 */
record MoistAir(double pressureHpa, double temperatureK, double vapourFraction) {
  private static final double GAS_CONSTANT = 8.31451;
  private static final double DRY_KG_PER_MOL = 0.0289635;
  private static final double WATER_KG_PER_MOL = 0.018015;
  private static final double REFERENCE_DRY_MOL_PER_M3 =
      101_325 / (0.9995922 * GAS_CONSTANT * 288.15);
  private static final double REFERENCE_WATER_MOL_PER_M3 = 0.00985938 / WATER_KG_PER_MOL;
  private static final double CO2_FACTOR = 1 + 0.534e-6 * (400 - 450);

  static MoistAir of(Weather weather) {
    double vapourHpa = weather.humidityPct() / 100 * saturationHpa(weather.temperatureC());
    return new MoistAir(
        weather.pressureHpa(), weather.temperatureK(), vapourHpa / weather.pressureHpa());
  }

  /** Buck's saturation pressure over water, with the enhancement factor for moist air. */
  static double saturationHpa(double temperatureC) {
    double t = temperatureC;
    return 1.004 * 6.1121 * Math.exp((18.678 - t / 234.5) * t / (t + 257.14));
  }

  /** Pressure over density: the geopotential gained as ln P falls by one. */
  double scalePotentialJPerKg() {
    double kgPerMol = DRY_KG_PER_MOL + vapourFraction * (WATER_KG_PER_MOL - DRY_KG_PER_MOL);
    return 100 * pressureHpa / (molPerM3() * kgPerMol);
  }

  /** The density divided by Link and Sekera's normal density, 1.293 kg/m³. */
  double relativeDensity() {
    return 100 * pressureHpa / scalePotentialJPerKg() / 1.293;
  }

  /** The refractivity that bends a ray. */
  double phaseN(double wavelengthNm) {
    if (Double.isNaN(wavelengthNm)) {
      return radioN();
    }
    double s = 1e6 / (wavelengthNm * wavelengthNm);
    return opticalN(
        5_792_105 / (238.0185 - s) + 167_917 / (57.362 - s),
        295.235 + s * (2.6422 + s * (-0.032380 + s * 0.004028)));
  }

  /** The refractivity that delays a pulse. */
  double groupN(double wavelengthNm) {
    if (Double.isNaN(wavelengthNm)) {
      return radioN();
    }
    double s = 1e6 / (wavelengthNm * wavelengthNm);
    double far = 238.0185 - s;
    double near = 57.362 - s;
    return opticalN(
        5_792_105 * (238.0185 + s) / (far * far) + 167_917 * (57.362 + s) / (near * near),
        295.235 + s * (3 * 2.6422 + s * (5 * -0.032380 + s * 7 * 0.004028)));
  }

  private double radioN() {
    double x = vapourFraction;
    return pressureHpa
        / temperatureK
        * (77.6890 * (1 - x) + 71.2952 * x + 375_463 * x / temperatureK);
  }

  private double opticalN(double dryDispersion, double waterDispersion) {
    double dry = (1 - vapourFraction) / REFERENCE_DRY_MOL_PER_M3 * 0.01 * CO2_FACTOR;
    double water = vapourFraction / REFERENCE_WATER_MOL_PER_M3 * 0.01022;
    return molPerM3() * (dry * dryDispersion + water * waterDispersion);
  }

  private double molPerM3() {
    double t = temperatureK - Weather.ZERO_C_IN_K;
    double x = vapourFraction;
    double paPerK = 100 * pressureHpa / temperatureK;
    double virial =
        1.58123e-6
            + t * (-2.9331e-8 + t * 1.1043e-10)
            + x * (5.707e-6 - 2.051e-8 * t + x * (1.9898e-4 - 2.376e-6 * t));
    return paPerK / (GAS_CONSTANT * (1 - paPerK * virial));
  }
}
