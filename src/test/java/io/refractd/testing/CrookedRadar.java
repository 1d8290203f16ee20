package io.refractd.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A radar with a calibration, and what its encoders read, by formulas of the tests' own. */
public final class CrookedRadar {
  public static final String TERMS =
      """
      range_bias_m = 12
      beacon_delay_us = 2.5
      azimuth_bias_deg = 0.4
      elevation_bias_deg = -0.3
      nonorthogonality_deg = 0.2
      collimation_deg = -0.25
      tilt_north_deg = 0.3
      tilt_east_deg = -0.2
      droop_deg = 0.15
      """;

  public static final double RANGE_ERROR_M = 12 + 2.5e-6 * 299_792_458 / 2;

  /** For a command that is to use this weather. */
  public static final String WEATHER = " --pressure-hpa 1005 --temperature-c 20 --humidity-pct 50 ";

  private CrookedRadar() {}

  public static double encoderAzimuthDeg(double azimuthDeg, double elevationDeg) {
    double a = Math.toRadians(azimuthDeg);
    double e = Math.toRadians(elevationDeg);
    double turnDeg =
        0.4 + (0.2 + 0.3 * Math.sin(a) + 0.2 * Math.cos(a)) * Math.tan(e) + 0.25 / Math.cos(e);
    return (azimuthDeg + turnDeg + 360) % 360;
  }

  public static double encoderElevationDeg(double azimuthDeg, double elevationDeg) {
    double a = Math.toRadians(azimuthDeg);
    return elevationDeg
        - 0.3
        + 0.15 * Math.cos(Math.toRadians(elevationDeg))
        + 0.3 * Math.cos(a)
        - 0.2 * Math.sin(a);
  }

  /** A station with one sensor, which has these terms, and by default is a radar. */
  public static String station(String terms, String... keys) {
    return """
    [station]
    name = "test"
    latitude_deg = 45
    longitude_deg = 10
    height_m = 100
    [[sensor]]
    id = 1
    name = "c-band"
    budget_us = 4000000
    %s
    [sensor.calibration]
    %s
    """
            .formatted(keys.length == 0 ? radar("") : String.join("\n", keys), terms)
        + Stations.input(Load.ANY_TCP, "csv")
        + Stations.output(Load.ANY_TCP, "native");
  }

  public static String radar(String key) {
    return "kind = 'radar'\nmodel = 'single-layer'\nfrequency_mhz = 5600\n" + key;
  }

  /** Writes such a station's file, and gives the options that use it. */
  public static String config(Path directory, String terms, String... keys) throws IOException {
    Path file = Files.createTempFile(directory, "station", ".toml");
    return " --config " + Files.writeString(file, station(terms, keys)) + WEATHER;
  }
}
