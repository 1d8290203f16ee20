package io.refractd.tool.correct;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Leap seconds and uneven steps in predictions, and stations with several markers. */
class PredictionFaultsTest {
  private static final String FAULTS = "src/test/resources/faults/";
  private static final String AIR =
      " --wavelength-nm 532 --pressure-hpa 983 --temperature-c 20 --humidity-pct 50 ";
  private static final String STATION = " --pad 7090 --stations " + FAULTS + "one-point.snx";
  private static final double RADIUS_M = 12_270e3;
  private static final double RAD_PER_S = 4.6e-4;

  @TempDir private Path folder;

  @Test
  void aFlagThatStaysSetPutsThePositionsASecondAhead() throws IOException {
    String flagged = fault("leap-flag-set.cpf");
    assertThat(rangeM(flagged, "2016-02-13T13:45:00Z", STATION))
        .isEqualTo(
            rangeM(flagged.replace(".00000 1 ", ".00000 0 "), "2016-02-13T13:45:01Z", STATION));
  }

  @Test
  void aPassThroughALeapSecondRunsOnEvenly() throws IOException {
    String flagged = circle(IntStream.rangeClosed(-10, 10).map(i -> 120 * i), 1);
    String even = circle(IntStream.rangeClosed(-10, 10).map(i -> 120 * i), 0);
    assertThat(rangeM(flagged, "2016-12-31T23:59:59.99Z", STATION))
        .isEqualTo(rangeM(even, "2016-12-31T23:59:59.99Z", STATION));
    assertThat(rangeM(flagged, "2017-01-01T00:00:00Z", STATION))
        .isEqualTo(rangeM(even, "2017-01-01T00:00:01Z", STATION));

    double flightS = 2 * rangeM(even, "2017-01-01T00:00:00.5Z", STATION) / 299_792_458;
    String crd =
        fault("leap-second.frd")
            .replaceAll("0\\.05\\d* std", flightS + " std")
            .replace(" 0 3 1 ", " 0 3 -1 ");
    Run run = Run.of(crd, "correct - --cpf " + saved("flagged.cpf", flagged) + STATION);
    assertThat(run.column("flags")).containsOnly("");
    for (int i = 0; i < 3; i++) {
      String time = Instant.parse("2016-12-31T23:59:59.5Z").plusSeconds(i).toString();
      assertThat(run.rows().get(i).get("predicted_range_m"))
          .isCloseTo(rangeM(even, time, STATION), within(0.05));
    }
  }

  @Test
  void aChangeOfStepIsNoGapButAHoleIs() throws IOException {
    String fine = circle(IntStream.rangeClosed(-20, 50).map(i -> 120 * i), 0);
    String uneven = circle(IntStream.rangeClosed(-20, 10).map(i -> i < 0 ? 120 * i : 600 * i), 0);
    for (String time : List.of("2017-01-01T00:05:00Z", "2017-01-01T00:15:00Z")) {
      assertThat(rangeM(uneven, time, STATION))
          .isCloseTo(rangeM(fine, time, STATION), within(0.01));
    }
    String holed =
        circle(IntStream.rangeClosed(-20, 20).filter(i -> i <= 0 || i >= 5).map(i -> 120 * i), 0);
    assertThat(point(holed, "2017-01-01T00:05:00Z", STATION).err()).contains("a gap");
    Run run =
        Run.of(
            "",
            "point --cpf "
                + FAULTS
                + "variable-step.cpf --min-elevation-deg 0 --step-s 60"
                + STATION
                + AIR);
    assertThat(run.err()).doesNotContain("a gap");
  }

  @Test
  void aMarkerGetsItsOwnEccentricity() throws IOException {
    String cpf = fault("leap-flag-set.cpf");
    assertThat(rangeM(cpf, "2016-02-13T13:45:00Z", STATION.replace("one-point", "two-points")))
        .isEqualTo(rangeM(cpf, "2016-02-13T13:45:00Z", STATION));
  }

  @ParameterizedTest
  @CsvSource({
    "-140.1230 -60.4560-100.7890, -140.123 -60.456 -100.789",
    "1140.1230-1499.9911979.5520, 1140.123 -1499.991 1979.552"
  })
  void offsetsThatTouchAreReadByColumns(String touching, String apart) throws IOException {
    String cpf = fault("leap-flag-set.cpf");
    String file = fault("offsets-touching.snx");
    String own = "  -1.2073   2.5034  -1.5509";
    String stations = STATION + " --stations ";
    assertThat(
            rangeM(
                cpf,
                "2016-02-13T13:45:00Z",
                stations + saved("a.snx", file.replace("XYZ" + own, "UNE" + touching))))
        .isEqualTo(
            rangeM(
                cpf,
                "2016-02-13T13:45:00Z",
                stations + saved("b.snx", file.replace("XYZ" + own, "UNE " + apart))))
        .isNotEqualTo(rangeM(cpf, "2016-02-13T13:45:00Z", STATION));
  }

  /** A circle over the station, at seconds from the start of 2017, with a flag from then on. */
  private static String circle(IntStream seconds, int flag) {
    StringBuilder cpf =
        new StringBuilder(
            "H1 CPF 1 SGF 2016 12 31 2 5441 lageos2\n"
                + "H2 9207002 5986 22195 2016 12 31 0 0 0 2017 1 1 23 0 0 0 1 1 0 0 0\n"
                + "H9\n");
    seconds.forEach(
        second -> {
          double angle = 2 + RAD_PER_S * second;
          cpf.append(
              String.format(
                  Locale.ROOT,
                  "10 0 %d %d %d %.4f %.4f -5000000%n",
                  second < 0 ? 57_753 : 57_754,
                  Math.floorMod(second, 86_400),
                  second < 0 ? 0 : flag,
                  RADIUS_M * Math.cos(angle),
                  RADIUS_M * Math.sin(angle)));
        });
    return cpf + "99\n";
  }

  private double rangeM(String cpf, String time, String station) throws IOException {
    return point(cpf, time, station).only("true_range_m");
  }

  private Run point(String cpf, String time, String station) throws IOException {
    return Run.of(
        "",
        "point --cpf "
            + saved("pass.cpf", cpf)
            + " --start "
            + time
            + " --end "
            + time
            + station
            + AIR);
  }

  private Path saved(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private static String fault(String name) throws IOException {
    return Files.readString(Path.of(FAULTS, name));
  }
}
