package io.refractd.format.file.crd;

import static io.refractd.format.file.crd.CrdTest.CORRECT;
import static io.refractd.format.file.crd.CrdTest.PASS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Laser files that are sound but unusual, and the doubts that they carry. */
class CrdFaultsTest {
  private static final String FAULTS = "src/test/resources/faults/";
  private static final String TRACE = "correct - --latitude-deg 45 --height-m 100 ";

  @Test
  void supplementsAreInterpolatedAndEachColourKeepsItsOwn() throws IOException {
    assertThat(supplements(fault("supplements-apart.frd")))
        .containsExactly(
            "std 0.2410 1.0 0.0001 0.000011000000000", "std 0.2490 1.0 0.0009 0.000019000000000");
    assertThat(supplements(fault("supplements-two-colours.frd")))
        .containsExactly("std 0.2400 1.0 0.0010 na", "ir 0.2450 2.0 0.0010 na");
  }

  @Test
  void anAbsentValueIsNotInterpolated() throws IOException {
    assertThat(supplements(fault("supplements-apart.frd").replace("0.2500", "-1")))
        .allMatch(record -> record.startsWith("std 0.2400 "));
  }

  @ParameterizedTest
  @ValueSource(strings = {"-1 -1 -1 -1 -1 -1", "na na na na na na", "2016 2 13 17 0 0"})
  void aPassMayLastMostOfADay(String end) throws IOException {
    Run run = Run.of(fault("open-end-15h.frd").replace("-1 -1 -1 -1 -1 -1", end), CORRECT);
    assertThat(run.column("time"))
        .containsExactly("2016-02-13T02:00:00.000000000Z", "2016-02-13T17:00:00.000000000Z");
    assertThat(run.column("pressure_hpa")).containsExactly("983.7000", "990.7000");
  }

  @Test
  void aPassThatOutlastsItsHeaderIsFollowed() {
    String ranges =
        IntStream.rangeClosed(1, 23)
            .mapToObj(hour -> "10 " + (12 + hour) % 24 * 3600 + " 0.05 std 2 2 0 0 na na\n")
            .collect(Collectors.joining());
    assertThat(Run.of(PASS.replace("H8", ranges + "H8"), CORRECT).column("time"))
        .isSorted()
        .endsWith("2024-03-01T11:00:00.000000000Z");
  }

  @Test
  void weatherFromBeforeAnOpenSessionStaysBeforeIt() {
    String file =
        PASS.replace("2024 2 29 12 30 0", "-1 -1 -1 -1 -1 -1")
            .replace("20 43200.0 1013.25", "20 36000 1012 293.15 50 0\n20 46800 1015");
    assertThat(Run.of(file, CORRECT).only("pressure_hpa")).isEqualTo(1014);
  }

  @Test
  void aOneWayRangeAmongTwoWayOnesHasOneLeg() throws IOException {
    String file = fault("mixed-one-way.frd");
    Run run = Run.of(file, CORRECT);
    assertThat(run.status()).isZero();
    assertThat(run.column("range_m")).containsExactly("7494811.450000", "7494811.450000");
    Run written = Run.of(Run.of(file, CORRECT + "--to crd").out(), CORRECT);
    assertThat(written.rows().get(1).get("range_m"))
        .isCloseTo(run.rows().get(1).get("true_range_m"), within(2e-4));
  }

  @ParameterizedTest
  @ValueSource(strings = {"H9H1", "H9\ufeffH1", "H9\n\ufeffH1", "h900 a comment\nH1"})
  void joinedFilesAreReadAsIfApart(String joint) throws IOException {
    String file = fault("joined.frd");
    for (String command : List.of(CORRECT, CORRECT + "--to crd")) {
      Run run = Run.of(file.replace("H9H1", joint), command);
      assertThat(run.status()).as(run.err()).isZero();
      assertThat(run.out().replace("h9\n00 a comment", "H9"))
          .isEqualTo(Run.of(file.replace("H9H1", "H9\nH1"), command).out());
    }
  }

  @Test
  void aLeapSecondHasItsOwnTimeAndAngles() throws IOException {
    Run run = Run.of(fault("leap-second.frd"), CORRECT);
    assertThat(run.column("time"))
        .containsExactly(
            "2016-12-31T23:59:59.500000000Z",
            "2016-12-31T23:59:60.500000000Z",
            "2017-01-01T00:00:00.500000000Z");
    for (int i = 0; i < 3; i++) {
      assertThat(run.rows().get(i).get("elevation_deg"))
          .isCloseTo(20 + 0.3 * (9.5 + i) / 21, within(1e-8));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "0 0 1 0 2 0, 0 0 1 0 2 1",
    "0 0 1 0 2 0, 0 0 1 0 2 2",
    "0 0 1 0 2 0, 0 0 0 0 2 0",
    "H8, 50 std 20 na na na 5;H8"
  })
  void whatTheStationDoubtsIsFlaggedAndNotChanged(String from, String to) {
    String file = PASS.replace(from, to.replace(';', '\n'));
    Run run = Run.of(file, CORRECT);
    assertThat(run.column("flags")).containsExactly("doubted");
    assertThat(run.only("true_range_m")).isEqualTo(Run.of(PASS, CORRECT).only("true_range_m"));
    assertThat(Run.of(Run.of(file, CORRECT + "--to crd").out(), CORRECT).column("flags").get(0))
        .contains("doubted", "already-corrected");
  }

  @ParameterizedTest
  @ValueSource(strings = {"-1", "na"})
  void anglesThatMayBeTrueOrApparentAreDoubtedWithASigmaForBoth(String flag) {
    Run unknown = Run.of(PASS.replace("20.0000 0 1 0", "20.0000 0 1 " + flag), TRACE);
    Run geometric = Run.of(PASS, TRACE);
    assertThat(unknown.column("flags")).containsExactly("doubted");
    assertThat(unknown.only("true_range_m"))
        .isCloseTo(geometric.only("true_range_m"), within(1.1 * unknown.only("range_sigma_m")));
    assertThat(unknown.only("true_elevation_deg"))
        .isCloseTo(20, within(1.1 * unknown.only("elevation_sigma_deg")));
  }

  @ParameterizedTest
  @CsvSource({"0, ''", "1, noise", "2, data"})
  void aRangeShowsWhetherItIsNoise(int flag, String filter) {
    assertThat(Run.of(PASS.replace("std 2 2", "std 2 " + flag), CORRECT).column("filter"))
        .containsExactly(filter);
  }

  /** The records 12 that are written, without their times and delays. */
  private static List<String> supplements(String file) {
    return Run.of(file, CORRECT + "--to crd")
        .out()
        .lines()
        .filter(line -> line.startsWith("12 "))
        .map(line -> line.replaceFirst("12 \\S+ (\\S+) \\S+", "$1"))
        .toList();
  }

  private static String fault(String name) throws IOException {
    return Files.readString(Path.of(FAULTS, name));
  }
}
