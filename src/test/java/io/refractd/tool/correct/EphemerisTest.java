package io.refractd.tool.correct;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.format.file.FileRemarks;
import io.refractd.format.file.RereadableInput;
import io.refractd.format.file.crd.CrdTest;
import io.refractd.format.file.ephemeris.Prediction;
import io.refractd.orbit.EarthFixed;
import io.refractd.orbit.Ephemeris;
import io.refractd.orbit.OrekitFrames;
import io.refractd.support.text.OrekitTime;
import io.refractd.support.text.Timestamps;
import io.refractd.testing.Load;
import io.refractd.testing.Run;
import io.refractd.testing.Stations;
import io.refractd.testing.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.orekit.frames.Frame;
import org.orekit.frames.Frames;
import org.orekit.propagation.analytical.tle.TLE;
import org.orekit.propagation.analytical.tle.TLEPropagator;
import org.orekit.time.AbsoluteDate;
import org.orekit.time.DateTimeComponents;
import org.orekit.time.TimeScale;
import org.orekit.utils.IERSConventions;

class EphemerisTest {
  private static final Path TLE_FILE = Path.of("src/test/resources/reference/skyfield-passes.tle");
  private static final long NOON_NS = Timestamps.parseNs("2021-03-01T12:00:00Z");
  private static final long S = 1_000_000_000;
  private static final String SITE =
      " --latitude-deg 34.58 --longitude-deg -120.56 --height-m 136 --standard-weather ";
  private static final String PASS = " --start 2021-03-01T14:00 --end 2021-03-01T14:10 ";
  private static final String OMM =
      """
      CCSDS_OMM_VERS = 2.0
      OBJECT_NAME = TEST SAT
      MEAN_ELEMENT_THEORY = SGP4
      EPOCH = 2021-03-01T12:00:00
      MEAN_MOTION = 15.2 [rev/day]
      ECCENTRICITY = 0.0012
      INCLINATION = 51.64
      RA_OF_ASC_NODE = 120
      ARG_OF_PERICENTER = 80
      MEAN_ANOMALY = 280
      NORAD_CAT_ID = 90001
      BSTAR = 0.3E-4
      """;

  @TempDir Path directory;

  private Path saved(String text) throws IOException {
    return Files.writeString(directory.resolve("file" + text.hashCode()), text);
  }

  private Ephemeris read(String text, @Nullable String satellite) throws IOException {
    try (RereadableInput input = RereadableInput.of(saved(text))) {
      return Prediction.read(input, satellite, FileRemarks.IGNORED).ephemeris();
    }
  }

  private static double apartM(Ephemeris ephemeris, double seconds, Vector3D expected) {
    EarthFixed at = Objects.requireNonNull(ephemeris.at(NOON_NS + Math.round(seconds * S), 0));
    return expected.distance(new Vector3D(at.xM(), at.yM(), at.zM()));
  }

  private static AbsoluteDate date(double seconds) {
    return new AbsoluteDate("2021-03-01T12:00:00", OrekitTime.utc()).shiftedBy(seconds);
  }

  /** Where Orekit puts the satellite. */
  private static Vector3D position(double seconds, String frameName) throws IOException {
    Frames frames = OrekitFrames.frames();
    Frame frame =
        switch (frameName) {
          case "TEME" -> frames.getTEME();
          case "EME2000" -> frames.getEME2000();
          case "GCRF", "ICRF" -> frames.getGCRF();
          default -> frames.getITRF(IERSConventions.IERS_2010, true);
        };
    List<String> lines = Files.readAllLines(TLE_FILE);
    return TLEPropagator.selectExtrapolator(
            new TLE(lines.get(1), lines.get(2), OrekitTime.utc()), frames.getTEME())
        .getPosition(date(seconds), frame);
  }

  /** Three segments of 20 minutes, with a gap before the last. */
  private static String oem(String frame, String system, boolean isXml) throws IOException {
    TimeScale scale =
        Objects.requireNonNull(
            Map.<String, TimeScale>of(
                    "UTC",
                    OrekitTime.utc(),
                    "GPS",
                    OrekitTime.scales().getGPS(),
                    "TT",
                    OrekitTime.scales().getTT())
                .get(system));
    String about = "CREATION_DATE = 2021-03-01T00:00:00\nORIGINATOR = TEST\n";
    StringBuilder text =
        new StringBuilder(
            isXml
                ? "<?xml version=\"1.0\"?>\n<oem id=\"CCSDS_OEM_VERS\" version=\"2.0\"><header>"
                    + tagged(about)
                    + "</header><body>"
                : "CCSDS_OEM_VERS = 2.0\n" + about);
    for (int start : new int[] {0, 1200, 3000}) {
      String meta =
          "OBJECT_NAME = TEST SAT\nOBJECT_ID = 2021-001A\nCENTER_NAME = EARTH\n"
              + "REF_FRAME = %s\nTIME_SYSTEM = %s\nSTART_TIME = %s\nSTOP_TIME = %s\n"
                  .formatted(
                      frame,
                      system,
                      date(start).toString(scale),
                      date(start + 1200).toString(scale));
      text.append(
          isXml
              ? "<segment><metadata>" + tagged(meta) + "</metadata><data>"
              : "META_START\n" + meta + "META_STOP\n");
      for (int s = start; s <= start + 1200; s += 60) {
        Vector3D km = position(s, frame).scalarMultiply(1e-3);
        String row =
            "EPOCH = %s\nX = %s\nY = %s\nZ = %s\nX_DOT = 0\nY_DOT = 0\nZ_DOT = 0\n"
                .formatted(date(s).toString(scale), km.getX(), km.getY(), km.getZ());
        text.append(
            isXml
                ? "<stateVector>" + tagged(row) + "</stateVector>"
                : row.replaceAll("\\w+ = (.*)\n", "$1 ").strip() + "\n");
      }
      text.append(isXml ? "</data></segment>" : "");
    }
    return text + (isXml ? "</body></oem>\n" : "");
  }

  private static String tagged(String lines) {
    return lines.replaceAll("(\\w+) = (.*)", "<$1>$2</$1>");
  }

  /** In GPS time, from 18 s before noon UTC. L52 lacks one position, and later ten together. */
  private static String sp3() throws IOException {
    StringBuilder text =
        new StringBuilder(
            """
            #cP2021  3  1 12  0  0.00000000      61 ORBIT IGS14 FIT TEST
            ## 2147 129600.00000000    60.00000000 59274 0.5000000000000
            +    2   L51L52  0  0  0  0  0  0  0  0  0  0  0  0  0  0  0
            """);
    text.append(("+        " + "  0".repeat(17) + "\n").repeat(4))
        .append(("++       " + "  0".repeat(17) + "\n").repeat(5))
        .append("%c L  cc GPS ccc cccc cccc cccc cccc ccccc ccccc ccccc ccccc\n")
        .append("%c cc cc ccc ccc cccc cccc cccc cccc ccccc ccccc ccccc ccccc\n")
        .append("%f  0.0000000  0.000000000  0.00000000000  0.000000000000000\n".repeat(2))
        .append("%i    0    0    0    0      0      0      0      0         0\n".repeat(2))
        .append("/* test\n".repeat(4));
    for (int row = 0; row <= 60; row++) {
      DateTimeComponents gps = date(60 * row - 18).getComponents(OrekitTime.scales().getGPS());
      Vector3D km = position(60 * row - 18, "ITRF").scalarMultiply(1e-3);
      Vector3D listed = row == 12 || row / 10 == 4 ? Vector3D.ZERO : km;
      text.append(
          String.format(
              Locale.ROOT,
              "*  2021  3  1 %2d %2d  0.00000000%nPL51%14.6f%14.6f%14.6f"
                  + " 999999.999999%nPL52%14.6f%14.6f%14.6f 999999.999999%n",
              gps.getTime().getHour(),
              gps.getTime().getMinute(),
              -km.getX(),
              -km.getY(),
              -km.getZ(),
              listed.getX(),
              listed.getY(),
              listed.getZ()));
    }
    return text + "EOF\n";
  }

  @Test
  void aTlesPassesAgreeWithSkyfield() throws IOException {
    Run run =
        Run.of(
            "",
            "point --ephemeris "
                + TLE_FILE
                + SITE
                + "--start 2021-03-01T12:00 --end 2021-03-02T11:00 --step-s 30");
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.err()).containsOnlyOnce("no ellipsoid_height_m");
    Map<Instant, Table.Row> ours =
        run.rows().stream()
            .collect(Collectors.toMap(row -> Instant.parse(row.text("time")), row -> row));
    List<Table.Row> theirs =
        Table.parse(Files.readString(TLE_FILE.resolveSibling("skyfield-passes.csv")));
    assertThat(theirs).hasSize(122);
    for (Table.Row expected : theirs) {
      Table.Row row = Objects.requireNonNull(ours.get(Instant.parse(expected.text("time"))));
      assertThat(row.get("true_range_m"))
          .isCloseTo(expected.get("skyfield_range_m"), within(500.0));
      assertThat(row.get("true_elevation_deg"))
          .isCloseTo(expected.get("skyfield_elevation_deg"), within(0.03));
      assertThat(
              Math.IEEEremainder(
                  row.get("azimuth_deg") - expected.get("skyfield_azimuth_deg"), 360))
          .isCloseTo(0, within(0.03));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "ITRF, UTC, false",
    "ITRF2014, GPS, true",
    "EME2000, TT, false",
    "GCRF, UTC, true",
    "ICRF, UTC, false",
    "TEME, GPS, false"
  })
  void anOemGivesTheOrbitThatItWasMadeFrom(String frame, String system, boolean isXml)
      throws IOException {
    Ephemeris oem = read(oem(frame, system, isXml), "test sat");
    for (double s : new double[] {0, 7.5, 631, 1199, 1201, 2400, 3001, 4170}) {
      assertThat(apartM(oem, s, position(s, "ITRF"))).isLessThan(1);
    }
    assertThat(oem.at(NOON_NS + 2700 * S, 0)).isNull();
    assertThat(oem.sigmaM(NOON_NS + 631 * S))
        .isCloseTo(
            frame.startsWith("ITRF") ? 0 : 450, within(frame.startsWith("ITRF") ? 0.01 : 10));
  }

  @Test
  void soDoSp3AndOmm() throws IOException {
    Ephemeris sp3 = read(sp3(), "l52");
    Ephemeris omm = read(OMM, null);
    for (double s : new double[] {0, 7.5, 700, 1199, 2300, 3001, 3570}) {
      assertThat(apartM(sp3, s, position(s, "ITRF"))).isLessThan(1);
      assertThat(apartM(omm, s, position(s, "ITRF"))).isLessThan(1);
    }
    assertThat(sp3.at(NOON_NS + 2700 * S, 0)).isNull();
  }

  @Test
  void theNearestEpochServesAndAgeIsADoubt() throws IOException {
    Ephemeris sets = read(OMM.replace("03-01", "03-03") + OMM, "90001");
    assertThat(apartM(sets, 86_000, position(86_000, "ITRF"))).isLessThan(1);
    assertThat(apartM(sets, 87_000, position(87_000, "ITRF"))).isGreaterThan(1e5);
    assertThat(sets.doubt(NOON_NS + 6 * 86_400 * S)).isNull();
    assertThat(sets.doubt(NOON_NS - 6 * 86_400 * S)).contains("days from their epoch");
    assertThat(sets.sigmaM(NOON_NS - 6 * 86_400 * S)).isGreaterThan(5 * sets.sigmaM(NOON_NS));
    assertThat(sets.at(NOON_NS - 40 * 86_400 * S, 0)).isNull();
  }

  /** Up at 30 m/s² until 60 s, then falling freely until 64 s, then up at 15 m/s². */
  private static double launchHeightM(double s) {
    return 15 * s * s
        - 20 * Math.pow(Math.max(0, s - 60), 2)
        + 12.5 * Math.pow(Math.max(0, s - 64), 2);
  }

  @ParameterizedTest
  @CsvSource({
    "'x_m,y_m,z_m', '%s,0,0', 6378137",
    "'target_height_m,target_latitude_deg,target_longitude_deg', '%s,0,0', 0"
  })
  void aLaunchIsFollowedThroughStagingButNotThroughAGap(String columns, String row, double groundM)
      throws IOException {
    StringBuilder text = new StringBuilder("time," + columns + "\n");
    for (int s = 0; s <= 150; s += s == 100 ? 30 : 1) {
      text.append(Instant.EPOCH.plusNanos(NOON_NS + s * S))
          .append(',')
          .append(row.formatted(groundM + launchHeightM(s)))
          .append('\n');
    }
    Ephemeris launch = read(text.toString(), null);
    for (double s = 0.25; s < 100; s += 0.5) {
      assertThat(apartM(launch, s, new Vector3D(6_378_137 + launchHeightM(s), 0, 0)))
          .as("at " + s)
          .isLessThan(0.01);
    }
    assertThat(launch.at(NOON_NS + 115 * S, 0)).isNull();
    assertThat(launch.at(NOON_NS + 151 * S, 0)).isNull();
  }

  @Test
  void rangesWithNoAnglesGetThemFromTheSiteAndATle() {
    // Skyfield gives 1,882,061.7 m at 7.49246 degrees.
    String tdm =
        """
        CCSDS_TDM_VERS = 2.0
        CREATION_DATE = 2021-03-02T00:00:00
        ORIGINATOR = TEST
        META_START
        TIME_SYSTEM = UTC
        PARTICIPANT_1 = SITE
        PARTICIPANT_2 = SAT
        MODE = SEQUENTIAL
        PATH = 1,2,1
        RANGE_UNITS = km
        META_STOP
        DATA_START
        RANGE = 2021-03-01T12:27:30 1882.08
        DATA_STOP
        """;
    String crd =
        CrdTest.PASS
            .replace("2024 2 29", "2021 3 1")
            .replaceAll("(?m)^30 .*\n", "")
            .replace("43200.", "44850.")
            .replace("0.050000000000", "0.012555900000");
    for (String file : List.of(tdm, crd)) {
      Run run =
          Run.of(
              file,
              "correct - --ephemeris "
                  + TLE_FILE
                  + SITE
                  + (file.equals(tdm) ? "--tdm-range one-way" : ""));
      assertThat(run.only("true_elevation_deg")).isCloseTo(7.49246, within(0.03));
      assertThat(run.only("elevation_sigma_deg")).isBetween(0.02, 0.05);
    }
    Run other =
        Run.of(crd.replace("0.0125559", "0.0225559"), "correct - --ephemeris " + TLE_FILE + SITE);
    assertThat(other.err()).contains("does not match the range");
  }

  /** The true orbit is some hundreds of metres from the TLE's: along it, across it, or above it. */
  @ParameterizedTest
  @CsvSource({"= 280, = 280.005", "= 51.64, = 51.645", "= 0.0012, = 0.00125", "= 15.2, = 15.2001"})
  void aTleGivesNoRangeBiasToMetres(String from, String to) throws IOException {
    String options =
        " --standard-weather --config "
            + saved(
                """
                        [station]
                        name = "test"
                        latitude_deg = 34.58
                        longitude_deg = -120.56
                        height_m = 136
                        [[sensor]]
                        id = 1
                        name = "c-band"
                        kind = "radar"
                model = "ray-trace"
                        frequency_mhz = 5600
                        ellipsoid_height_m = 100
                """
                    + Stations.input(Load.ANY_TCP, "csv")
                    + Stations.output(Load.ANY_TCP, "native"));

    Run pass =
        Run.of(
            "",
            "point --step-s 5 --min-elevation-deg 5 --ephemeris "
                + saved(OMM.replace(from, to))
                + PASS
                + options);
    Random random = new Random(24);
    String rows =
        pass.rows().stream()
            .map(
                row ->
                    "%s,%s,%s,%s\n"
                        .formatted(
                            row.text("time"),
                            row.get("range_m") + 20 + 3 * random.nextGaussian(),
                            row.get("azimuth_deg") + 0.005 * random.nextGaussian(),
                            row.get("elevation_deg") + 0.005 * random.nextGaussian()))
            .collect(Collectors.joining());
    Run run =
        Run.of(
            "time,range_m,azimuth_deg,elevation_deg\n" + rows,
            "calibrate - --ephemeris " + TLE_FILE + options);
    Matcher bias = Pattern.compile("range_bias_m = (\\S+) +# sigma (\\S+)").matcher(run.out());
    assertThat(bias.find()).as(run.toString()).isTrue();
    double sigmaM = Double.parseDouble(bias.group(2));
    assertThat(sigmaM).isGreaterThan(10);
    assertThat(Double.parseDouble(bias.group(1)))
        .as(run.toString())
        .isCloseTo(20, within(3 * sigmaM));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          oem | = EARTH   | = MARS    | round 'MARS'
          oem | = TEME    | = LOCAL   | REF_FRAME 'LOCAL'
          oem | META_STOP | META      | cannot be read as OEM
          oem | 0 0 0     | 0 x 0     | cannot be read as OEM
          sp3 | EOF       | EOF       | choose one with --satellite
          sp3 | PL52      | PL52x     | cannot be read as SP3
          omm | = SGP4    | = DSST    | only SGP4
          omm | BSTAR     | OTHER     | BSTAR
          omm | 2021-03   | 2020-03   | covers only
          """)
  void aBadFileGetsOneLine(String kind, String from, String to, String cause) throws IOException {
    String text = kind.equals("oem") ? oem("TEME", "UTC", false) : kind.equals("sp3") ? sp3() : OMM;
    Run run = Run.of("", "point --ephemeris " + saved(text.replace(from, to)) + SITE + PASS);
    assertThat(List.of(run.status(), run.out())).containsExactly(2, "");
    assertThat(run.err()).contains(cause).hasLineCount(1);
  }

  @Test
  void elementsNeedTimesAndASite() {
    Run surveyed =
        Run.of("", "point --ellipsoid-height-m 100 --ephemeris " + TLE_FILE + SITE + PASS);
    assertThat(surveyed.status()).isZero();
    assertThat(surveyed.err()).doesNotContain("ellipsoid_height_m");
    assertThat(Run.of("", "point --ephemeris " + TLE_FILE + SITE).err())
        .contains("give --start and --end");
    assertThat(Run.of("", "point --standard-weather --ephemeris " + TLE_FILE + PASS).err())
        .contains("longitude_deg");
  }
}
