package io.refractd.tool.calibrate;

import io.refractd.testing.Load;
import io.refractd.testing.Run;
import io.refractd.testing.Stations;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import org.hipparchus.geometry.euclidean.threed.Vector3D;

/**
 * Two passes of a satellite, as radars with known errors would measure them. The geometry, the
 * light time and the mount are worked out here. The air is warmer and moister aloft than the
 * climate expects.
 */
final class CrookedRadar {
  static final String WEATHER = " --pressure-hpa 1012 --temperature-c 22 --humidity-pct 70";

  private static final Instant START = Instant.parse("2026-03-01T00:00:00Z");
  private static final double ORBIT_M = 7_378_000;
  private static final double LATITUDE = Math.toRadians(28.5);
  private static final double LONGITUDE = Math.toRadians(-80.5);

  /** Where a ray arrives from, and the range that it gives. */
  record Ray(Instant time, double rangeM, double azimuthDeg, double elevationDeg) {}

  final List<Ray> rays;
  final Path ephemeris;
  private final Path directory;

  CrookedRadar(Path directory) throws IOException {
    this.directory = directory;
    Vector3D up = new Vector3D(LONGITUDE, LATITUDE);
    Vector3D east = new Vector3D(LONGITUDE + Math.PI / 2, 0);
    double normalM = 6_378_137 / Math.sqrt(1 - 0.00669437999014 * up.getZ() * up.getZ());
    Vector3D site =
        new Vector3D(normalM - 20, up, -0.00669437999014 * normalM * up.getZ(), Vector3D.PLUS_K);
    StringBuilder orbit = new StringBuilder("time,x_m,y_m,z_m\n");
    StringBuilder looks = new StringBuilder("time,true_range_m,azimuth_deg,true_elevation_deg\n");
    for (int s = 0; s < 9000; s += 3) {
      Vector3D at = satellite(s);
      orbit.append(
          s % 30 == 0 && isNear(at, site)
              ? START.plusSeconds(s) + "," + at.getX() + "," + at.getY() + "," + at.getZ() + "\n"
              : "");
      Vector3D line = at.subtract(site);
      for (int i = 0; i < 3; i++) {
        line = satellite(s - line.getNorm() / 299_792_458).subtract(site);
      }
      double elevationDeg = Math.toDegrees(Math.asin(line.normalize().dotProduct(up)));
      double azimuthDeg =
          Math.toDegrees(Math.atan2(line.dotProduct(east), line.dotProduct(up.crossProduct(east))));
      looks.append(
          elevationDeg > 5
              ? START.plusSeconds(s)
                  + ","
                  + line.getNorm()
                  + ","
                  + (azimuthDeg + 360) % 360
                  + ","
                  + elevationDeg
                  + "\n"
              : "");
    }
    ephemeris = Files.writeString(directory.resolve("orbit.csv"), orbit);
    rays =
        Run.of(looks.toString(), "point - --zenith-delay-m 2.5 --config " + station("") + WEATHER)
            .rows()
            .stream()
            .map(
                row ->
                    new Ray(
                        Instant.parse(row.text("time")),
                        row.get("range_m"),
                        row.get("azimuth_deg"),
                        row.get("elevation_deg")))
            .toList();
  }

  private static boolean isNear(Vector3D at, Vector3D site) {
    return at.distance(site) < 5_500_000;
  }

  /**
   * A circular orbit, inclined by 65°, over the turning Earth. It passes to the east, and then to
   * the west.
   */
  private static Vector3D satellite(double seconds) {
    double along = Math.sqrt(3.986004418e14 / Math.pow(ORBIT_M, 3)) * seconds - 0.4;
    double node = Math.toRadians(-82) - 7.292115e-5 * seconds;
    return new Vector3D(
        ORBIT_M * Math.cos(along), new Vector3D(node, 0),
        ORBIT_M * Math.sin(along), new Vector3D(node + Math.PI / 2, Math.toRadians(65)));
  }

  Path station(String calibration) throws IOException {
    return Files.writeString(
        directory.resolve("station" + calibration.hashCode() + ".toml"),
        """
        [station]
        name = "test"
        latitude_deg = 28.5
        longitude_deg = -80.5
        height_m = 9
        [[sensor]]
        id = 1
        name = "c-band"
        kind = "radar"
        model = "ray-trace"
        frequency_mhz = 5600
        ellipsoid_height_m = -20
        """
            + calibration
            + Stations.input(Load.ANY_TCP, "csv")
            + Stations.output(Load.ANY_TCP, "native"));
  }

  static Map<String, Double> drawn(Random random) {
    Map<String, Double> terms = new LinkedHashMap<>();
    terms.put("range_bias_m", 30 * random.nextGaussian());
    for (String name :
        List.of(
            "azimuth_bias",
            "elevation_bias",
            "nonorthogonality",
            "collimation",
            "tilt_north",
            "tilt_east",
            "droop")) {
      terms.put(name + "_deg", 0.03 * random.nextGaussian());
    }
    return terms;
  }

  /** The Field System's model. */
  static double[] encoders(double azimuthDeg, double elevationDeg, Map<String, Double> terms) {
    ToDoubleFunction<String> p = name -> terms.getOrDefault(name + "_deg", 0.0);
    double a = Math.toRadians(azimuthDeg);
    double e = Math.toRadians(elevationDeg);
    double north = p.applyAsDouble("tilt_north");
    double east = p.applyAsDouble("tilt_east");
    return new double[] {
      azimuthDeg
          + p.applyAsDouble("azimuth_bias")
          - p.applyAsDouble("collimation") / Math.cos(e)
          + (p.applyAsDouble("nonorthogonality") + north * Math.sin(a) - east * Math.cos(a))
              * Math.tan(e),
      elevationDeg
          + p.applyAsDouble("elevation_bias")
          + p.applyAsDouble("droop") * Math.cos(e)
          + north * Math.cos(a)
          + east * Math.sin(a)
    };
  }

  /** With 3 m and 0.1 mrad of noise. */
  String rows(List<Ray> along, Map<String, Double> terms, Random random) {
    StringBuilder text =
        new StringBuilder(
            "time,range_m,azimuth_deg,elevation_deg,pressure_hpa,temperature_c,humidity_pct\n");
    for (Ray ray : along) {
      double[] read = encoders(ray.azimuthDeg, ray.elevationDeg, terms);
      text.append(ray.time)
          .append(',')
          .append(ray.rangeM + terms.getOrDefault("range_bias_m", 0.0) + 3 * random.nextGaussian())
          .append(',')
          .append(read[0] + Math.toDegrees(1e-4) * random.nextGaussian())
          .append(',')
          .append(read[1] + Math.toDegrees(1e-4) * random.nextGaussian())
          .append(",1012,22,70\n");
    }
    return text.toString();
  }

  /** How far apart two mounts point, on the sky. */
  static double rmsApartDeg(List<Ray> along, Map<String, Double> one, Map<String, Double> other) {
    double sum = 0;
    for (Ray ray : along) {
      double[] first = encoders(ray.azimuthDeg, ray.elevationDeg, one);
      double[] second = encoders(ray.azimuthDeg, ray.elevationDeg, other);
      sum +=
          Math.pow((first[0] - second[0]) * Math.cos(Math.toRadians(ray.elevationDeg)), 2)
              + Math.pow(first[1] - second[1], 2);
    }
    return Math.sqrt(sum / along.size());
  }
}
