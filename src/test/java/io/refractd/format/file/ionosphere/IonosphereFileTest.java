package io.refractd.format.file.ionosphere;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.refractd.air.ElectronContent;
import io.refractd.format.file.InputFiles;
import io.refractd.support.text.DayTime;
import io.refractd.testing.Needs;
import io.refractd.testing.Orekit;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.time.Instant;
import org.junit.jupiter.api.Test;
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
}
