package io.refractd.tool.correct;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.air.AirColumn;
import io.refractd.air.Profile;
import io.refractd.air.Site;
import io.refractd.air.Sounding;
import io.refractd.air.Weather;
import io.refractd.format.file.sounding.SoundingFiles;
import io.refractd.testing.Flight;
import io.refractd.testing.Needs;
import io.refractd.testing.Run;
import io.refractd.testing.Table;
import io.refractd.trace.Ray;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.orekit.bodies.GeodeticPoint;
import org.orekit.bodies.OneAxisEllipsoid;
import org.orekit.frames.Frame;
import org.orekit.frames.TopocentricFrame;
import org.orekit.time.AbsoluteDate;

/** Positions in files, against Orekit's geometry and against simulated errors. */
class PositionTest {
  private static final OneAxisEllipsoid EARTH =
      new OneAxisEllipsoid(6_378_137, 1 / 298.257223563, Frame.getRoot());
  private static final String NOISE =
      "noise = { range_m = 2, azimuth_deg = 0.006, elevation_deg = 0.004 }\n";
  private static final String TRUE_ROWS = "state,range_m,azimuth_deg,elevation_deg\n";

  /** The 95th percentile of chi-squared with three degrees of freedom. */
  private static final double CHI2_95 = 7.8147;

  @TempDir Path directory;

  private String config(double latitudeDeg, double longitudeDeg, String sensorKeys)
      throws IOException {
    String text =
        """
        [station]
        name = "test"
        latitude_deg = %s
        longitude_deg = %s
        height_m = 100
        ellipsoid_height_m = 74.3
        [[sensor]]
        id = 1
        name = "c-band"
        kind = "radar"
        model = "ray-trace"
        """
            .formatted(latitudeDeg, longitudeDeg);
    return " --config " + Files.writeString(directory.resolve("station.toml"), text + sensorKeys);
  }

  private static Run correct(CharSequence rows, String options) {
    return Run.of(
        rows.toString(), "correct - --position --standard-weather" + Run.NO_ELECTRONS + options);
  }

  private static TopocentricFrame station(double latitudeDeg, double longitudeDeg, double heightM) {
    return new TopocentricFrame(
        EARTH,
        new GeodeticPoint(Math.toRadians(latitudeDeg), Math.toRadians(longitudeDeg), heightM),
        "site");
  }

  private static Vector3D seen(
      TopocentricFrame from, double rangeM, double azimuthDeg, double elevationDeg) {
    Vector3D local =
        new Vector3D(
            rangeM, new Vector3D(Math.toRadians(90 - azimuthDeg), Math.toRadians(elevationDeg)));
    return from.getStaticTransformTo(Frame.getRoot(), AbsoluteDate.ARBITRARY_EPOCH)
        .transformPosition(local);
  }

  private static Vector3D position(Table.Row row) {
    return new Vector3D(row.get("x_m"), row.get("y_m"), row.get("z_m"));
  }

  /** The decomposition throws unless the printed matrix is positive definite. */
  private static double chi2(Table.Row row, Vector3D truth) {
    RealMatrix covariance = MatrixUtils.createRealMatrix(3, 3);
    for (int i = 0; i < 3; i++) {
      for (int j = 0; j < 3; j++) {
        covariance.setEntry(
            i,
            j,
            row.get("cov_" + "xyz".charAt(Math.min(i, j)) + "xyz".charAt(Math.max(i, j)) + "_m2"));
      }
    }
    RealVector error = MatrixUtils.createRealVector(truth.subtract(position(row)).toArray());
    return error.dotProduct(new CholeskyDecomposition(covariance).getSolver().solve(error));
  }

  @ParameterizedTest
  @CsvSource({"38.98,-76.85", "-33.9,151.2", "0,180", "89.9,10", "28.5,279.4"})
  void positionsAreOrekitsToAMillimetre(double latitudeDeg, double longitudeDeg)
      throws IOException {
    Random random = new Random(1);
    StringBuilder rows = new StringBuilder(TRUE_ROWS + "3,4e7,10,90\n");
    for (int i = 0; i < 300; i++) {
      rows.append(
          "%d,%s,%s,%s\n"
              .formatted(
                  i % 2 * 3,
                  Math.pow(10, random.nextDouble(1, 7.7)),
                  random.nextDouble(-360, 360),
                  random.nextDouble(1, 179)));
    }
    Run run = correct(rows, config(latitudeDeg, longitudeDeg, NOISE));
    assertThat(run.rows()).as(run.err()).hasSize(301);
    for (Table.Row row : run.rows()) {
      Vector3D expected =
          seen(
              station(latitudeDeg, longitudeDeg, 74.3),
              row.get("true_range_m"),
              row.get("true_azimuth_deg"),
              row.get("true_elevation_deg"));
      assertThat(position(row).distance(expected)).isLessThan(0.001);
      GeodeticPoint geodetic =
          station(
                  row.get("target_latitude_deg"),
                  row.get("target_longitude_deg"),
                  row.get("target_height_m"))
              .getPoint();
      assertThat(EARTH.transform(geodetic).distance(expected)).isLessThan(0.001);
      assertThat(chi2(row, expected)).isLessThan(1);
    }
  }

  @Test
  void anglesAreFromThePlumbLine() throws IOException {
    String deflection = "deflection = { north_arcsec = 30, east_arcsec = -20 }\n";
    Table.Row row =
        correct(TRUE_ROWS + "3,1e6,50,20\n", config(60, 10, NOISE + deflection)).rows().get(0);
    TopocentricFrame astronomic = station(60 + 30 / 3600.0, 10 - 40 / 3600.0, 0);
    Vector3D line = seen(astronomic, 1e6, 50, 20).subtract(astronomic.getCartesianPoint());
    assertThat(position(row).distance(station(60, 10, 74.3).getCartesianPoint().add(line)))
        .isLessThan(0.001);
  }

  /** The last case's ellipsoid is 8 km wide, and thinner than the arc of its own angle errors. */
  @ParameterizedTest
  @CsvSource({"1e4,30,2", "1e6,120,2", "1e6,90,2", "4e7,40,2", "4e7,40,0.001"})
  void theEllipsoidHoldsTheInstrumentsNoise(double rangeM, double elevationDeg, double noiseM)
      throws IOException {
    Random random = new Random(2);
    StringBuilder rows = new StringBuilder(TRUE_ROWS);
    for (int i = 0; i < 2000; i++) {
      rows.append(
          "3,%s,%s,%s\n"
              .formatted(
                  random.nextGaussian(rangeM, noiseM),
                  random.nextGaussian(70, 0.006),
                  random.nextGaussian(elevationDeg, 0.004)));
    }
    Vector3D truth = seen(station(39, -77, 74.3), rangeM, 70, elevationDeg);
    Run run = correct(rows, config(39, -77, NOISE.replace("= 2,", "= " + noiseM + ",")));
    assertThat(run.rows().stream().filter(row -> chi2(row, truth) < CHI2_95).count() / 20.0)
        .isBetween(90.0, 99.0);
  }

  @Test
  void launchesThroughRealSoundingsStayInTheirEllipsoids() throws IOException {
    List<Sounding> soundings =
        SoundingFiles.readAll(List.of(Needs.shared("data/soundings/levels.csv.gz")), note -> {});
    Random random = new Random(3);
    Flight flight = Flight.launch(5000);
    Ray ray = new Ray();
    StringBuilder rows =
        new StringBuilder(
            "time,latitude_deg,height_m,ellipsoid_height_m,pressure_hpa,temperature_c,humidity_pct,range_m,azimuth_deg,elevation_deg,station\n");
    List<Vector3D> truths = new ArrayList<>();
    for (int i = 0; i < soundings.size(); i += 7) {
      Sounding sounding = soundings.get(i);
      Site site = new Site(sounding.origin().latitudeDeg(), sounding.origin().heightM());
      Weather surface = sounding.surface();
      if (surface == null || !sounding.isWholeOver(site)) {
        continue;
      }
      Profile air = AirColumn.of(sounding).profile(site, Double.NaN);
      for (double share = 0.002; share < 1; share *= 1.4) {
        double rangeM = flight.rangeM(share * flight.durationS());
        // The flight begins 200 m up, so its first seconds are lowered to the pad.
        double apparentDeg =
            Math.min(1, 50 * share) * flight.elevationDeg(share * flight.durationS());
        if (ray.launch(air, 0, apparentDeg).toRange(rangeM)) {
          truths.add(
              seen(
                  station(site.latitudeDeg(), -77, site.heightM()),
                  rangeM - ray.rangeCorrectionM(),
                  100,
                  apparentDeg - ray.elevationCorrectionDeg()));
          rows.append(
              Stream.of(
                      sounding.time(),
                      site.latitudeDeg(),
                      site.heightM(),
                      site.heightM(),
                      surface.pressureHpa(),
                      surface.temperatureC(),
                      surface.humidityPct(),
                      random.nextGaussian(rangeM, 2),
                      random.nextGaussian(100, 0.006),
                      random.nextGaussian(apparentDeg, 0.004),
                      i)
                  .map(String::valueOf)
                  .collect(Collectors.joining(",", "", "\n")));
        }
      }
    }
    List<Table.Row> found = correct(rows, config(39, -77, NOISE)).rows();
    assertThat(found).hasSameSizeAs(truths);
    Map<Long, Double> insidePct =
        IntStream.range(0, truths.size())
            .boxed()
            .collect(
                Collectors.groupingBy(
                    i ->
                        DoubleStream.of(100, 1e3, 1e4, 1e5)
                            .filter(
                                m ->
                                    m
                                        < found.get(i).get("target_height_m")
                                            - found.get(i).get("height_m"))
                            .count(),
                    TreeMap::new,
                    Collectors.averagingDouble(
                        i -> chi2(found.get(i), truths.get(i)) < CHI2_95 ? 100 : 0)));
    System.out.println(truths.size() + " positions; inside, by band of height: " + insidePct);
    assertThat(insidePct.values())
        .hasSize(5)
        .allSatisfy(pct -> assertThat(pct).isBetween(90.0, 99.0));
  }

  @Test
  void aSampleThatLacksATrueValueGetsNoPosition() throws IOException {
    String rows =
        "range_m,azimuth_deg,elevation_deg\n1e5,10,20\n1e5,,20\n,10,20\n1e6,10,-20\nx,1,1\n";
    Run run = correct(rows, config(39, -77, NOISE + "angles_alone = \"far-target\"\n"));
    assertThat(run.column("cov_zz_m2"))
        .map(String::isEmpty)
        .containsExactly(false, true, true, true, true);
    assertThat(correct(rows, config(39, -77, NOISE) + " --model berman-rockwell").column("x_m"))
        .containsOnly("");
  }

  @Test
  void nothingIsGuessed() throws IOException {
    String row = TRUE_ROWS + "3,1000,0,90\n";
    assertThat(correct(row, "").err()).contains("give --config");
    assertThat(correct(row, config(39, -77, "")).err()).contains("needs noise");
    assertThat(correct(row, config(39, -77, NOISE + "height_m = 110\n")).err())
        .contains("needs ellipsoid_height_m");
    String config = config(39, -77, NOISE);
    assertThat(correct(row, config + " --latitude-deg 39.1").err())
        .contains("needs ellipsoid_height_m");
    Run mixedUp = correct(row, config + " --ellipsoid-height-m 100");
    assertThat(mixedUp.only("target_height_m")).isCloseTo(1100, within(1e-3));
    assertThat(mixedUp.err()).contains("mixed up");
  }
}
