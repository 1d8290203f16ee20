package io.refractd.tool.decay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.refractd.testing.Run;
import io.refractd.testing.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DecayCommandTest {
  private static final String THESIS =
      "decay --semi-major-axis-km 7505.084 --eccentricity 0.10499 ";
  private static final String EXPLORER =
      "decay --fit " + Table.referencePath("explorer-9-elements.csv");
  private static final double MARCH_29_KM = 7090.577;

  @Test
  void printsEachRevolution() {
    Run run =
        Run.of(
            "",
            THESIS
                + "--ballistic-m2-per-kg 3.19 --density king-hele --theory perturbation"
                + " --revolutions 300");
    assertThat(run.out())
        .startsWith(
            "revolution,days,semi_major_axis_km,eccentricity,perigee_height_km,period_s,early_s,");
    assertThat(run.err()).isEmpty();
    assertThat(run.rows()).hasSize(301);
    assertThat(last(run).get("semi_major_axis_km")).isCloseTo(7324.9928, within(0.01));
    assertThat(last(run).get("early_s"))
        .isCloseTo(
            300 * run.rows().get(0).get("period_s") - 86_400 * last(run).get("days"), within(0.01));
  }

  @Test
  void heightsMassAndAreaGiveTheSameForecast() {
    Run run =
        Run.of(
            "",
            "decay --perigee-height-km 345.92523 --apogee-height-km 1921.84277 --mass-kg 2"
                + " --area-m2 2.9 --revolutions 300");
    assertThat(last(run).get("semi_major_axis_km")).isCloseTo(7325.0481, within(0.01));
  }

  @Test
  void theThesissConstantsMissExplorerBy60Km() {
    Run run = Run.of("", THESIS + "--ballistic-m2-per-kg 3.19 --days 48");
    assertThat(last(run).get("days")).isBetween(48.0, 48.07);
    assertThat(MARCH_29_KM - last(run).get("semi_major_axis_km")).isCloseTo(60, within(1.0));
  }

  @Test
  void aFebruaryFitForecastsExplorer(@TempDir Path directory) throws IOException {
    Path residuals = directory.resolve("residuals.csv");
    Path plot = directory.resolve("plot.svg");
    Run run =
        Run.of(
            "",
            EXPLORER
                + " --fit-from 1964-02-10 --fit-until 1964-03-01 --days 28 --residuals "
                + residuals
                + " --plot "
                + plot);
    assertThat(run.err()).contains("coefficient 2.32");
    assertThat(run.rows().get(0).get("semi_major_axis_km")).isEqualTo(7376.745);
    Table.Row end = last(run);
    assertThat(end.text("time")).startsWith("1964-03-29T0");
    assertThat(end.get("semi_major_axis_km")).isCloseTo(MARCH_29_KM, within(15.0));
    assertThat(MARCH_29_KM)
        .isBetween(end.get("semi_major_axis_low_km"), end.get("semi_major_axis_high_km"));
    assertThat(end.get("early_s"))
        .isStrictlyBetween(end.get("early_low_s"), end.get("early_high_s"));
    List<Table.Row> rows = Table.parse(Files.readString(residuals));
    assertThat(rows)
        .extracting(row -> row.text("use"))
        .containsExactly("fitted", "fitted", "checked", "checked", "checked", "checked");
    assertThat(rows.get(5).get("residual_km")).isCloseTo(-3, within(0.5));
    assertThat(Files.readString(plot))
        .contains("<polyline", "<polygon", "observed later")
        .doesNotContain("outside the model");
  }

  @Test
  void aJanuaryFitMissesAndSaysSo() {
    Run run = Run.of("", EXPLORER + " --fit-until 1964-02-10 --days 48");
    assertThat(run.err())
        .contains("coefficient 2.08")
        .containsPattern("1964-03-29\\S+,checked,7090.5770,-14[56]\\.\\d+,,outside-band");
  }

  @Test
  void aPlotShowsWhereTheModelIsLeft(@TempDir Path directory) {
    Path plot = directory.resolve("plot.svg");
    Run.of("", THESIS + "--ballistic-m2-per-kg 3.19 --density keating --days 1 --plot " + plot);
    assertThat(plot).content().contains("outside the model");
  }

  @Test
  void pointsOutAManoeuvre() {
    String elements =
        "time,perigee_height_km,apogee_height_km\n"
            + "2026-01-01,400,410\n"
            + "2026-02-01,397,407\n"
            + "2026-02-03,399,409\n"
            + "2026-03-01,396,406\n";
    assertThat(Run.of(elements, "decay --fit - --days 1").err())
        .contains("2.000 km before 2026-02-03");
  }

  @Test
  void aWildLastSetIsLeftOut() throws IOException {
    String sets = Files.readString(Path.of("src/test/resources/faults/wild-last.tle"));
    Run run = Run.of(sets, "decay --fit - --days 1");
    assertThat(run.out())
        .isEqualTo(Run.of(sets, "decay --fit - --days 1 --fit-until 2026-07-28").out());
    assertThat(run.err()).contains("a wild set or a manoeuvre, at 2026-07-28T12:00:00Z");
  }

  @ParameterizedTest
  @CsvSource({
    "1, -8, 0",
    "4, -8, 0",
    "7, 8, 0",
    "8, 0.4, 0",
    "8, 8, 0",
    "8, 0, 0.01",
    "4, 0, 0.01"
  })
  void aWildSetAnywhereLeavesTheCoefficientAlone(
      int wildDay, double offKm, double offEccentricity) {
    Run run =
        Run.of(
            falling(day -> day == wildDay ? offKm : 0, day -> day == wildDay ? offEccentricity : 0),
            "decay --fit - --days 1");
    assertThat(run.err()).contains("a manoeuvre, at 2026-01-0" + Math.max(2, wildDay));
    assertThat(coefficient(run))
        .isCloseTo(
            coefficient(Run.of(falling(day -> 0, day -> 0), "decay --fit - --days 1")),
            withinPercentage(1));
  }

  @Test
  void aStormIsFittedAndALastingJumpIsRefused() {
    Run storm =
        Run.of(falling(day -> day > 6 ? -0.3 * (day - 6) : 0, day -> 0), "decay --fit - --days 1");
    assertThat(storm.err()).contains("from 7 intervals").doesNotContain("jump");
    Run thrust =
        Run.of(falling(day -> day > 6 ? -5 * (day - 6) : 0, day -> 0), "decay --fit - --days 1");
    assertThat(thrust.status()).isEqualTo(2);
    assertThat(thrust.err()).contains("since 2026-01-06");
  }

  /** Eight days of a steady fall, each with something added. */
  private static String falling(IntToDoubleFunction offKm, IntToDoubleFunction offEccentricity) {
    return IntStream.rangeClosed(1, 8)
        .mapToObj(
            day ->
                "2026-01-0"
                    + day
                    + ","
                    + (6795 - 0.06 * day + offKm.applyAsDouble(day))
                    + ","
                    + (0.001 + offEccentricity.applyAsDouble(day)))
        .collect(Collectors.joining("\n", "time,semi_major_axis_km,eccentricity\n", "\n"));
  }

  private static double coefficient(Run run) {
    return Double.parseDouble(run.err().replaceFirst("(?s).*?coefficient (\\S+).*", "$1"));
  }

  @Test
  void aLifetimeHasADateOnlyWithAnEpoch() {
    String command = THESIS + "--ballistic-m2-per-kg 3.19 --lifetime";
    assertThat(Run.of("", command).err()).contains("re-entry after").doesNotContain(", at ");
    Run run = Run.of("", command + " --epoch 1964-02-10");
    LocalDate date = LocalDate.of(1964, 2, 10).plusDays((long) last(run).get("days"));
    assertThat(run.err()).contains(", at " + date, "outside the model", "200 to 500 km");
    assertThat(last(run).text("time")).startsWith(date.toString());
    assertThat(last(run).text("flags")).isEqualTo("outside-model|re-entry");
  }

  @Test
  void aLifetimeCutShortIsNotCalledAReentry() {
    Run run = Run.of("", THESIS + "--ballistic-m2-per-kg 3.19 --density keating --lifetime");
    assertThat(run.err()).contains("stopped short", "below 299 km");
    assertThat(last(run).text("flags")).isEqualTo("outside-model|too-low");
  }

  @Test
  void aUsersTableIsFittedUnlessInterpolated() {
    String kingHele =
        "height_km,density_g_per_cm3\n200,2.3e-13\n300,1.1e-14\n400,1.4e-15\n500,2.1e-16\n";
    Run fitted =
        Run.of(kingHele, THESIS + "--ballistic-m2-per-kg 3.19 --density - --revolutions 300");
    assertThat(last(fitted).get("semi_major_axis_km")).isCloseTo(7325.0481, within(0.01));
    Run interpolated =
        Run.of(
            kingHele,
            "decay --perigee-height-km 400 --apogee-height-km 400 --ballistic-m2-per-kg 0.01"
                + " --density - --interpolate --revolutions 1");
    // A circle loses 2π k ρ a² in a revolution.
    assertThat(400 - last(interpolated).get("perigee_height_km"))
        .isCloseTo(2 * Math.PI * 0.01 * 1.4e-12 * 6771.2e3 * 6771.2, withinPercentage(0.1));
  }

  @Test
  void warnsOfATableInTheWrongUnitOrUnlikeAParabola() {
    String command =
        "decay --perigee-height-km 300 --apogee-height-km 310 --ballistic-m2-per-kg 0.01 --density"
            + " - --revolutions 1";
    String header = "height_km,density_kg_per_m3\n";
    assertThat(Run.of(header + "200,2.3e-13\n300,1.1e-14\n400,1.4e-15\n", command).err())
        .contains("is its unit right?");
    assertThat(
            Run.of(
                    header + "200,2e-10\n250,9e-11\n300,5e-12\n350,3e-12\n400,2e-12\n500,1e-13\n",
                    command)
                .err())
        .contains("the parabola misses");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--semi-major-axis-km 7505 --eccentricity 1 --ballistic-m2-per-kg 1 | less than 1",
        "--semi-major-axis-km 7505 --eccentricity -0.1 --ballistic-m2-per-kg 1 | at least 0",
        "--semi-major-axis-km 7000 --eccentricity 0.1 --ballistic-m2-per-kg 1 | 71.2 km"
            + " underground",
        "--semi-major-axis-km 7505084 --eccentricity 0.1 --ballistic-m2-per-kg 1 | lengths are in"
            + " km",
        "--perigee-height-km 400 --apogee-height-km 300 --ballistic-m2-per-kg 1 | lower than"
            + " perigee",
        "--perigee-height-km 110 --apogee-height-km 300 --ballistic-m2-per-kg 1 | no value below"
            + " 122",
        "--perigee-height-km 400 --ballistic-m2-per-kg 1 | go together",
        "--ballistic-m2-per-kg 1 | give the orbit",
        "--fit nowhere.csv | nowhere.csv: no such file",
        "--fit x.csv --mass-kg 1 | --fit finds"
      })
  void refusesAnImpossibleOrbit(String options, String message) {
    assertRefused("decay " + options, message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--mass-kg 4 | --area-m2",
        "--mass-kg -4 --area-m2 -1 | over 0",
        "--ballistic-m2-per-kg 0 | must be from",
        "--ballistic-m2-per-kg 1 --mass-kg 4 | not both",
        "--ballistic-m2-per-kg 1 --days 1 --lifetime | only one",
        "--ballistic-m2-per-kg 1 --days -1 | negative",
        "--ballistic-m2-per-kg 1 --revolutions 1.5 | whole number",
        "--ballistic-m2-per-kg 1 --density msis | is not king-hele",
        "--ballistic-m2-per-kg 1 --theory sgp4 | energy, perturbation",
        "--ballistic-m2-per-kg 1 --epoch 1964-02-30 | is not a time",
        "--ballistic-m2-per-kg 1 --residuals r.csv | needs --fit"
      })
  void refusesOptionsThatMakeNoSense(String options, String message) {
    assertRefused(THESIS + options, message);
  }

  private static void assertRefused(String command, String message) {
    Run run = Run.of("", command);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains(message);
  }

  private static Table.Row last(Run run) {
    assertThat(run.status()).as(run.err()).isZero();
    List<Table.Row> rows = run.rows();
    return rows.get(rows.size() - 1);
  }
}
