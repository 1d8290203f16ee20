package io.refractd.format.file.ionosphere;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.refractd.air.ElectronContent;
import io.refractd.air.IonosphereMaps;
import io.refractd.air.Site;
import io.refractd.format.file.InputFiles;
import io.refractd.model.IonosphericPath;
import io.refractd.support.text.DayTime;
import io.refractd.testing.Needs;
import io.refractd.testing.Orekit;
import io.refractd.testing.Run;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.orekit.bodies.GeodeticPoint;
import org.orekit.models.earth.ionosphere.KlobucharIonoModel;
import org.orekit.time.AbsoluteDate;

class IonosphereFileTest {
  private static IonosphereProduct read(String name) throws IOException {
    try (InputStream in = Files.newInputStream(Needs.shared("data/ionosphere/" + name))) {
      return IonosphereFile.read(name, InputFiles.unpacked(in));
    }
  }

  private static IonosphereProduct parse(String text) throws IOException {
    return IonosphereFile.read("text", new ByteArrayInputStream(text.getBytes(US_ASCII)));
  }

  private static long nanos(String time) {
    return Instant.parse(time).getEpochSecond() * 1_000_000_000;
  }

  /** The values are each file's first, at 87.5° N and 180° W. */
  @ParameterizedTest
  @CsvSource({
    "IGS0OPSFIN_20243490000_01D_02H_GIM.INX.gz, 2024-12-14, 450, 11.9",
    "codg0080.20i.Z, 2020-01-08, 450, 0.5",
    "gpsg0150.19i.gz, 2019-01-15, 350, 9.2",
    "jplg3190.15i.gz, 2015-11-15, 450, 9.6"
  })
  void realMapsCoverTheirDayAndThePoles(String name, String day, double shellKm, double tecu)
      throws IOException {
    ElectronContent maps = read(name).content();
    long startNs = nanos(day + "T00:00:00Z");
    assertThat(maps.shellHeightM()).isEqualTo(1000 * shellKm);
    assertThat(maps.verticalTecu(startNs, 87.5, -180)).isCloseTo(tecu, within(1e-5));
    assertThat(maps.verticalTecu(startNs, 90, 180)).isCloseTo(tecu, within(1e-5));
    assertThat(maps.verticalTecu(startNs + DayTime.NS_PER_DAY, -10, 359)).isNotNegative();
    assertThat(maps.verticalTecu(startNs - 1, 0, 0)).isNaN();
    assertThat(maps.verticalTecu(startNs + DayTime.NS_PER_DAY + 1, 0, 0)).isNaN();
  }

  @Test
  void betweenTwoMapsEachIsTurnedWithTheSunAsMintPyDoes() throws IOException {
    ElectronContent maps = read("jplg3190.15i.gz").content();
    assertThat(maps.verticalTecu(nanos("2015-11-15T23:07:00Z"), -21.3, -67.4))
        .isCloseTo(65.15526, within(1e-4));
  }

  @Test
  void theBroadcastModelAgreesWithOrekits() throws IOException {
    ElectronContent ours = read("CGIM0010.17N").content();
    KlobucharIonoModel theirs =
        new KlobucharIonoModel(
            new double[] {1.2821e-8, -9.6222e-9, -3.5982e-7, -6.0901e-7},
            new double[] {1.0840e5, -1.3197e5, -2.6331e5, 4.0570e5},
            Orekit.utc());
    for (int hour = 0; hour < 24; hour++) {
      double latitudeDeg = 80 - 7 * hour;
      GeodeticPoint site = new GeodeticPoint(Math.toRadians(latitudeDeg), Math.toRadians(-50), 0);
      AbsoluteDate date = new AbsoluteDate(2017, 1, 1, hour, 0, 0, Orekit.utc());
      long timeNs = nanos("2017-01-01T00:00:00Z") + hour * 3600_000_000_000L;
      // A TECU is 0.16237 m at GPS's first frequency.
      assertThat(0.16237 * ours.verticalTecu(timeNs, latitudeDeg, -50))
          .isCloseTo(theirs.pathDelay(date, site, Math.PI / 2, 0, 1575.42e6, null), within(0.02));
    }
  }

  @Test
  void aNavigationFileOfVersion3ServesTheDaysRoundItsOwn() throws IOException {
    IonosphereProduct file =
        parse(
            """
                 3.04           N: GNSS NAV DATA    M: MIXED            RINEX VERSION / TYPE
            GAL    6.6250E+01 -1.6406E-01 -2.4719E-03  0.0000E+00       IONOSPHERIC CORR
            GPSA   1.0000E-08  0.0000E+00  0.0000E+00  0.0000E+00       IONOSPHERIC CORR
            GPSB   9.0000E+04  0.0000E+00  0.0000E+00  0.0000E+00       IONOSPHERIC CORR
                                                                        END OF HEADER
            G01 2026 03 01 00 00 00 1.0E-04
            """);
    assertThat(file.covers(nanos("2026-03-05T00:00:00Z"))).isTrue();
    assertThat(file.covers(nanos("2026-04-01T00:00:00Z"))).isFalse();
    // 15 ns at the peak of the day is 4.497 m.
    assertThat(file.content().verticalTecu(nanos("2026-03-01T14:00:00Z"), 0, 0))
        .isCloseTo(4.497 / 0.16237, within(0.01));
  }

  @Test
  void aFileThatIsCutOffAnywhereIsRefused() throws IOException {
    String whole;
    try (InputStream in =
        InputFiles.unpacked(
            Files.newInputStream(Needs.shared("data/ionosphere/jplg3190.15i.gz")))) {
      whole = new String(in.readAllBytes(), US_ASCII);
    }
    int afterThirdMap = whole.indexOf("     4" + " ".repeat(54) + "START OF TEC MAP");
    for (int length : new int[] {0, 900, afterThirdMap, whole.length() / 3, whole.length() - 400}) {
      assertThatIllegalArgumentException().isThrownBy(() -> parse(whole.substring(0, length)));
    }
  }

  private static String fault(String name) {
    return "src/test/resources/faults/" + name;
  }

  @Test
  void aNavigationFileIsDatedByMostOfItsRecordsAndNotByItsFirst() {
    Run run =
        Run.of(
            "time,range_m,elevation_deg,azimuth_deg\n2024-04-01T12:00,2e6,10,180\n",
            "correct - --standard-weather --latitude-deg 50.87 --longitude-deg 0.34 --height-m 10"
                + " --frequency-mhz 2200 --ionosphere "
                + Needs.shared("data/more/HERT00GBR_R_20240920000_01D_GN.rnx.gz"));
    // That figure is for the pierce point of the apparent line, which is 0.1° above the true one.
    assertThat(run.only("ionosphere_m")).isCloseTo(8.724, within(0.01));
  }

  @Test
  void aNavigationFileOfVersion4GivesGpsNumbersFromItsRecords() throws IOException {
    IonosphereProduct file =
        IonosphereFile.read(Needs.shared("data/more/KMS300DNK_R_20221591000_01H_MN.rnx.gz"));
    KlobucharIonoModel theirs =
        new KlobucharIonoModel(
            new double[] {
              1.024454832077e-8, 2.235174179077e-8, -5.960464477539e-8, -1.192092895508e-7
            },
            new double[] {96_256, 131_072, -65_536, -589_824},
            Orekit.utc());
    GeodeticPoint site = new GeodeticPoint(Math.toRadians(35), Math.toRadians(12), 0);
    AbsoluteDate date = new AbsoluteDate(2022, 6, 8, 10, 0, 0, Orekit.utc());
    assertThat(0.16237 * file.content().verticalTecu(nanos("2022-06-08T10:00:00Z"), 35, 12))
        .isCloseTo(theirs.pathDelay(date, site, Math.PI / 2, 0, 1575.42e6, null), within(0.02));
    assertThat(file.covers(nanos("2022-06-08T10:00:00Z"))).isTrue();
    assertThat(file.covers(nanos("2022-07-08T10:00:00Z"))).isFalse();
  }

  @Test
  void ofSeveralDaysNavigationFilesTheNearestServes(@TempDir Path folder) throws IOException {
    String text = Files.readString(Path.of(fault("rinex4-ion.rnx")));
    Files.writeString(folder.resolve("own"), text);
    for (String day : new String[] {"2026 06 30", "2026 07 05", "2026 07 06"}) {
      Files.writeString(
          folder.resolve(day), text.replace("2026 07 01", day).replace(" 2.0000", " 4.0000"));
    }
    Run run =
        Run.of(
            "time,range_m,elevation_deg,azimuth_deg\n2026-07-02T00:00,4e7,90,0\n",
            "correct - --standard-weather --latitude-deg 20 --longitude-deg -150 --height-m 10"
                + " --frequency-mhz 2200 --ionosphere "
                + folder);
    assertThat(run.only("ionosphere_m")).isCloseTo(3.835, within(0.001));
  }

  @Test
  void aLoneMapServesForAnHourEitherSideWithAGrowingSigma() throws IOException {
    ElectronContent map = IonosphereFile.read(Path.of(fault("one-map.inx"))).content();
    long noonNs = nanos("2024-04-01T12:00:00Z");
    long laterNs = nanos("2024-04-01T12:50:00Z");
    assertThat(map.verticalTecu(noonNs, 50, 0)).isCloseTo(20, within(1e-9));
    assertThat(map.verticalTecu(laterNs, 50, 179)).isCloseTo(20, within(1e-9));
    ElectronContent.Column noon = new ElectronContent.Column();
    ElectronContent.Column later = new ElectronContent.Column();
    map.read(noonNs, 50, 0, noon);
    map.read(laterNs, 50, 0, later);
    assertThat(later.sigmaTecu).isGreaterThan(noon.sigmaTecu);
    assertThat(map.verticalTecu(nanos("2024-04-01T13:01:00Z"), 50, 0)).isNaN();
  }

  @Test
  void aGlobalMapThatDoesNotRepeatItsFirstMeridianHasNoGap() throws IOException {
    String text =
        Files.readString(Path.of(fault("lon-0-355.inx"))).replace("DLON/H\n  200", "DLON/H\n  300");
    assertThat(parse(text).content().verticalTecu(nanos("2024-04-01T12:00:00Z"), 50, -1))
        .isCloseTo(28, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "50, 179", "-35, 359", "68, -120", "-90, 0"})
  void theWindowThatASiteKeepsGivesWhatTheWholeMapsDo(double latitudeDeg, double longitudeDeg)
      throws IOException {
    Path file = Needs.shared("data/ionosphere/jplg3190.15i.gz");
    Site[] sites = {
      new Site(latitudeDeg, 0, longitudeDeg), new Site(0.8 * latitudeDeg, 0, longitudeDeg - 25)
    };
    IonosphereMaps whole = (IonosphereMaps) IonosphereFile.read(file).content();
    IonosphereMaps part = (IonosphereMaps) IonosphereFile.read(file, sites).content();
    assertThat(part.bytes()).isLessThan(whole.bytes() / 2);
    Random random = new Random(1);
    IonosphericPath path = new IonosphericPath();
    for (int i = 0; i < 2000; i++) {
      long timeNs = whole.startNs() + random.nextLong(DayTime.NS_PER_DAY);
      double azimuthDeg = random.nextDouble(360);
      double elevationDeg = random.nextDouble(-3, 10);
      assertThat(path.lookUp(whole, sites[i % 2], 1000, timeNs, azimuthDeg, elevationDeg)).isTrue();
      double wholeM = path.verticalM();
      assertThat(path.lookUp(part, sites[i % 2], 1000, timeNs, azimuthDeg, elevationDeg)).isTrue();
      assertThat(path.verticalM()).isCloseTo(wholeM, within(1e-9));
    }
  }

  @Test
  void aFileThatPromisesMoreThanMemoryAllowsIsRefusedAtItsFirstMap() throws IOException {
    String text = Files.readString(Path.of(fault("one-map.inx")));
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                parse(
                    text.replaceFirst("\n     1", "\n   900")
                        .replace("-87.5 -87.5", "-87.5  -0.1")))
        .withMessageContainingAll("line 8", "split it");
  }
}
