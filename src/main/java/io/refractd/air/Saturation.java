package io.refractd.air;

/** What a weather model's relative humidity is relative to, in air that is below freezing. */
public enum Saturation {
  /** Water at all temperatures, as the WMO defines it and as NAM and HRRR give it. */
  WATER,
  /**
   * Ice below −23 °C, and a mixture from there to 0 °C. This is ECMWF's rule; the GFS's is alike.
   */
  MIXED;

  /** The vapour pressure for a relative humidity of this kind. */
  public double vapourHpa(double humidityPct, double temperatureK) {
    double t = temperatureK - Weather.ZERO_C_IN_K;
    double iceHpa = 1.004 * 6.1115 * Math.exp((23.036 - t / 333.7) * t / (t + 279.82));
    double water = this == WATER ? 1 : Math.pow(Math.max(0, Math.min(1, 1 + t / 23)), 2);
    return humidityPct / 100 * (iceHpa + water * (MoistAir.saturationHpa(t) - iceHpa));
  }
}
