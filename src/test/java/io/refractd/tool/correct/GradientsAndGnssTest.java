package io.refractd.tool.correct;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.refractd.testing.Needs;
import io.refractd.testing.Run;
import io.refractd.testing.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GradientsAndGnssTest {
  private static final String WEATHER = " --pressure-hpa 945 --temperature-c 0 --humidity-pct 80";
  private static final String WETTZELL =
      "correct -" + Run.NO_ELECTRONS + "--latitude-deg 49.144 --longitude-deg 12.879";
  private static final String CODE = "data/gnss/cod0epnfin_2024014_tro_slice.tro";
  private static final String EUREF = "data/gnss/eur0opsfin_2024014_07d_tro_slice.tro";

  /** 00:30:00 in GPS time. */
  private static final String ROWS =
      """
      time,range_m,azimuth_deg,elevation_deg
      2024-01-14T00:29:42,4e7,0,90
      2024-01-14T00:29:42,4e7,30,5
      """;

  @TempDir Path directory;

  private static Run wettzell(double heightM, String more) {
    return Run.of(ROWS, WETTZELL + WEATHER + " --height-m " + heightM + " " + more);
  }

  private static String file(String name, String station) {
    return "--weather " + Needs.shared(name) + " --gnss-station " + station;
  }

  /** The station's first line of solutions, split at blanks. */
  private static double field(String name, int index) throws IOException {
    return Double.parseDouble(
        Files.readAllLines(Needs.shared(name)).stream()
            .filter(line -> line.startsWith(" WTZR00DEU 2024:014:01800"))
            .findFirst()
            .orElseThrow()
            .strip()
            .split(" +")[index]);
  }

  /** Each site's gradients are fitted to the tracer's rays at 10°, and tried on those at 5°. */
  @Test
  void gradientsTakeOutMostOfWhatAnOutsideTracerFindsToChangeWithDirection() throws IOException {
    List<Table.Row> rays =
        Table.parse(Files.readString(Needs.shared("reference/radiate-rays.csv"))).stream()
            .filter(ray -> ray.text("wavelength_nm").isEmpty())
            .toList();
    double before = 0;
    double after = 0;
    for (String site : rays.stream().map(ray -> ray.text("station")).distinct().toList()) {
      double[] high = delaysM(rays, site, 10);
      double[] low = delaysM(rays, site, 5);
      double mapping = 1 / (Math.sin(Math.toRadians(10)) * Math.tan(Math.toRadians(10)) + 0.0032);
      String options =
          " --gradient-north-m %s --gradient-east-m %s"
              .formatted((high[0] - high[4]) / 2 / mapping, (high[2] - high[6]) / 2 / mapping);
      List<Table.Row> ours =
          Run.of(
                  "azimuth_deg,true_elevation_deg,true_range_m\n45,5,1e9\n225,5,1e9\n",
                  "point - --latitude-deg 45 --height-m 0 --standard-weather" + options)
              .rows();
      double oddM = low[1] - low[5];
      before += oddM * oddM;
      after += Math.pow(oddM - (ours.get(0).get("range_m") - ours.get(1).get("range_m")), 2);
    }
    System.out.println("left at 5 degrees: " + Math.sqrt(after / before));
    assertThat(Math.sqrt(after / before)).isLessThan(0.2);
  }

  private static double[] delaysM(List<Table.Row> rays, String site, double elevationDeg) {
    return rays.stream()
        .filter(ray -> ray.text("station").equals(site))
        .filter(ray -> Math.abs(ray.get("true_elevation_deg") - elevationDeg) < 0.01)
        .mapToDouble(ray -> ray.get("radiate_delay_m"))
        .toArray();
  }

  @ParameterizedTest
  @ValueSource(strings = {"--wavelength-nm 532", "--model single-layer"})
  void aLaserAndTheFormulasGetNoGradient(String option) {
    assertThat(wettzell(619, option + " --gradient-north-m 0.002").out())
        .isEqualTo(wettzell(619, option).out());
  }

  @Test
  void aNearTargetGetsLittleOfAGradientAndAMountOverTheTopLooksTheOtherWay() {
    String rows = "range_m,azimuth_deg,elevation_deg\n4e7,0,5\n4e7,180,175\n3000,0,5\n";
    String level = WETTZELL + WEATHER + " --height-m 619 --elevation geometric";
    List<Table.Row> without = Run.of(rows, level + " --gradient-north-m 0").rows();
    List<Table.Row> with = Run.of(rows, level + " --gradient-north-m 0.001").rows();
    // 1 / (sin 5° tan 5° + 0.0032) is 92.378.
    for (int i = 0; i < 3; i++) {
      assertThat(with.get(i).get("range_correction_m") - without.get(i).get("range_correction_m"))
          .isCloseTo(i < 2 ? 0.092378 : 0, within(i < 2 ? 1e-5 : 0.001));
    }
  }

  /** In a northern winter the air is thicker to the south, and most of all over Japan. */
  @ParameterizedTest
  @ValueSource(strings = {"", " --wavelength-nm 532"})
  void theClimateGivesGradientsAndPointingUndoesThem(String instrument) {
    String japan = " - --latitude-deg 35 --longitude-deg 135 --height-m 619" + WEATHER + instrument;
    String rows = "time,range_m,azimuth_deg,elevation_deg\n%1$s0,5\n%1$s180,5\n%1$s,5\n";
    List<Table.Row> ours =
        Run.of(rows.formatted("2024-01-14T00:00:00Z,4e7,"), "correct" + japan).rows();
    Table.Row south = ours.get(1);
    assertThat(ours.get(0).get("true_range_m") - south.get("true_range_m")).isBetween(0.1, 0.4);
    assertThat(ours.get(2).get("true_range_m"))
        .isStrictlyBetween(south.get("true_range_m"), ours.get(0).get("true_range_m"));
    String aim =
        "time,true_range_m,azimuth_deg,true_elevation_deg\n2024-01-14T00:00:00Z,%s,180,%s\n"
            .formatted(south.text("true_range_m"), south.text("true_elevation_deg"));
    assertThat(Run.of(aim, "point" + japan).only("range_m")).isCloseTo(4e7, within(1e-4));
  }

  @Test
  void givenGradientsNarrowTheSigma() {
    String delay = "--zenith-delay-m 2.2";
    assertThat(wettzell(619, delay + " --gradient-north-m 0").rows().get(1).get("range_sigma_m"))
        .isLessThan(0.9 * wettzell(619, delay).rows().get(1).get("range_sigma_m"));
  }

  @Test
  void aGradientInMillimetresIsRefused() {
    assertThat(wettzell(619, "--gradient-east-m 0.6").err()).contains("gradient_east_m 0.6");
  }

  @Test
  void codesFileGivesItsDelayAndGradientsAtItsHeightAboveTheSea() throws IOException {
    Run run = wettzell(619, file(CODE, "wtzr"));
    String same =
        "--zenith-delay-m %s --gradient-north-m %s --gradient-east-m %s"
            .formatted(field(CODE, 2) / 1000, field(CODE, 4) / 1000, field(CODE, 6) / 1000);
    assertAlike(run, wettzell(619, same));
    assertThat(run.err()).isEmpty();
    // The antenna is 47 m below a radar that is as high above the sea as it is above the ellipsoid.
    String higher = WETTZELL + WEATHER.replace("945", "939.4") + " --height-m 666.2 ";
    assertThat(Run.of(ROWS, higher + file(CODE, "WTZR")).rows().get(0).get("range_correction_m"))
        .isCloseTo(field(CODE, 2) / 1000 - 0.014, within(0.001));
  }

  @Test
  void eurefsDelayIsBroughtToTheRadarsHeight() throws IOException {
    Run level = wettzell(619.189, file(EUREF, "WTZR00DEU"));
    assertThat(level.err()).isEmpty();
    assertThat(level.rows().get(0).get("range_correction_m"))
        .isCloseTo(field(EUREF, 2) / 1000, within(2e-4));
    // At Wettzell, 47 m of height is 14 mm of delay.
    String higher = WETTZELL + WEATHER.replace("945", "939.4") + " --height-m 666.2 ";
    assertThat(Run.of(ROWS, higher + file(EUREF, "WTZR")).rows().get(0).get("range_correction_m"))
        .isCloseTo(field(EUREF, 2) / 1000 - 0.014, within(0.001));
  }

  @Test
  void aStationThatIsFarAwayUnnamedOrAbsentIsRefused() {
    assertThat(wettzell(619, file(CODE, "ZIMM")).err()).contains("km from the site");
    assertThat(wettzell(619, file(CODE, "POTS")).err()).contains("no solution", "HOFN00ISL");
    assertThat(wettzell(619, "--weather " + Needs.shared(CODE)).err()).contains("--gnss-station");
  }

  @Test
  void theOldVersionIsReadByItsOwnColumnsAndAHalfWrittenLineIsLeftOut() throws IOException {
    String text =
        """
        %=TRO 0.01 XYZ 24:015:00000 IGS 24:014:00000 24:015:00000 P  WTZR
        +TROP/DESCRIPTION
         SOLUTION_FIELDS_1             TROTOT STDDEV TGETOT STDDEV TGNTOT STDDEV
        -TROP/DESCRIPTION
        +TROP/STA_COORDINATES
         WTZR  A    1 P  4075580.246   931854.123  4801568.321 IGS20  XYZ
        -TROP/STA_COORDINATES
        +TROP/SOLUTION
         WTZR 24:014:01800 2200.0    1.5   0.500  0.100  -0.800  0.100
         WTZR 24:014:02100 -999.0 -999.0 -999.00 -999.0 -999.00 -999.0
        -TROP/SOLUTION
        %=ENDTRO
        """;
    Path file = Files.writeString(directory.resolve("wtzr.zpd"), text);
    String same = "--zenith-delay-m 2.2 --gradient-east-m 0.0005 --gradient-north-m -0.0008";
    assertAlike(wettzell(619, "--weather " + file), wettzell(619, same));
    assertThat(wettzell(100, "--weather " + file).err()).contains("by 519 m");
    String growing = text.substring(0, text.indexOf(" WTZR 24:014:02100"));
    for (String end :
        List.of(
            "",
            " WTZR 24:014:02100 2",
            " WTZR 24:014:02100 2300.0    1.5   0.500  0.100  -0.800  0")) {
      Files.writeString(file, growing + end);
      assertAlike(wettzell(619, "--weather " + file), wettzell(619, same));
    }
    Files.writeString(file, text.substring(0, text.indexOf("931854")));
    assertThat(wettzell(619, "--weather " + file).err()).contains("cut off");
  }

  /** To a metre of height, which is all that the geoid's table gives. */
  private static void assertAlike(Run one, Run other) {
    assertThat(one.status()).as(one.err()).isZero();
    for (int row = 0; row < 2; row++) {
      assertThat(one.rows().get(row).get("range_correction_m"))
          .isCloseTo(other.rows().get(row).get("range_correction_m"), withinPercentage(0.013));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "wet-gradients.tro, 2026-07-02, 2.31, 0.002, -0.001",
    "no-description.tro, 2026-07-02, 2.31, 0.002, -0.001",
    "stdev.tro, 2026-07-02, 2.31, , ",
    "dry-and-wet.tro, 2026-07-02, 2.31, , ",
    "slant-names.tro, 2024-01-14, 2.3, 0.0015, -0.001",
    "bnc-lat-lon.tro, 2024-01-14, 2.3, , "
  })
  void eachWritersColumnsGiveWhatTheSameValuesDoAsOptions(
      String name, String day, double delayM, Double northM, Double eastM) {
    String rows = ROWS.replace("2024-01-14T00:29:42", day + "T00:00:00");
    String site = WETTZELL + WEATHER + " --height-m 619.2 ";
    String same =
        "--zenith-delay-m "
            + delayM
            + (northM == null
                ? ""
                : " --gradient-north-m " + northM + " --gradient-east-m " + eastM);
    assertAlike(
        Run.of(rows, site + "--gnss src/test/resources/faults/" + name), Run.of(rows, site + same));
  }

  @Test
  void nevadasFirstColumnIsTheTotalAndItsGradientsAreLeftOut() {
    // Guadeloupe's antenna is 25.3 m below the ellipsoid, where the sea is about 41 m below it.
    String rows = ROWS.replace("2024-01-14T00:29:42", "2008-09-02T00:00:00");
    String site =
        "correct - --latitude-deg 16.2623 --longitude-deg -61.5275 --height-m 16 --pressure-hpa"
            + " 1008 --temperature-c 27 --humidity-pct 85 ";
    Run run = Run.of(rows, site + "--weather " + Needs.shared("data/more/ABMF.2008.246.trop"));
    assertThat(run.rows().get(0).get("range_correction_m")).isCloseTo(2.6628, within(0.001));
    assertThat(run.rows().get(1).get("range_sigma_m"))
        .as("no narrower for gradients")
        .isCloseTo(
            Run.of(rows, site + "--zenith-delay-m 2.6628").rows().get(1).get("range_sigma_m"),
            within(1e-4));
    assertThat(run.err()).contains("swapped");
  }
}
