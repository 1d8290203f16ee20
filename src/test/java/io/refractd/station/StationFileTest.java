package io.refractd.station;

import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.testing.Stations;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StationFileTest {
  private static List<String> mistakes(String text) {
    try {
      StationFile.parse("s.toml", text);
      return List.of();
    } catch (StationFileException e) {
      return e.getMessage().lines().toList();
    }
  }

  @Test
  void theShippedFilesHaveNoMistakes() throws Exception {
    Station range = StationFile.read(Path.of("config/range.toml"));
    assertThat(range.sensors().get(0).dropsLate()).isTrue();
    Station station = StationFile.read(Path.of("config/station.toml"));
    assertThat(station.weather().maxAgeNs()).isEqualTo(300_000_000_000L);
    assertThat(range.sensors().get(1).budgetNs()).isEqualTo(1_000_000);
    assertThat(station.sensors().get(1).dropsLate()).isFalse();
  }

  @Test
  void everyMistakeIsReportedOnceWithItsLine() {
    List<String> mistakes =
        mistakes(
            """
            [station]
            name = "x"
            lattitude_deg = 34
            height_m = "110"
            [weather]
            fallback = { pressure_hpa = 101325 }
            [[sensor]]
            id = 1
            name = "a"
            kind = "radar"
            model = "marini-murray"
            budget = 5
            [[sensor]]
            id = 1
            name = "b"
            kind = "laser"
            model = "marini-murray"
            late = "ignore"
            [[input]]
            url = "udp://0.0.0.0:7400"
            format = "csv"
            [[input]]
            url = "serial:///dev/ttyS1?buad=4800"
            format = "nmea"
            [[output]]
            url = "tcp://127.0.0.1:99999"
            [htpp]
            """);
    List<String> expected =
        List.of(
            "3: .*did you mean 'latitude_deg'",
            "4: height_m must be a number",
            "6: .*in Pa",
            "11: .*for lasers",
            "12: .*'budget_us'",
            "13: .*needs 'wavelength_nm'",
            "14: .*line 8",
            "18: .*flag, drop",
            "20: .*allow",
            "21: .*columns",
            "23: .*'buad'",
            "25: .*needs 'format'",
            "26: .*port",
            "27: .*'http'");
    assertThat(mistakes)
        .zipSatisfy(
            expected, (got, pattern) -> assertThat(got).matches("s.toml:" + pattern + ".*"));
  }

  @Test
  void aSyntaxErrorDoesNotHideOtherMistakes() {
    assertThat(
            mistakes(
                Stations.SITE_AND_SENSORS
                    .replace("\"test\"", "test")
                    .replace("wavelength_nm = 694.3", "wavelength_nm = 0.532")))
        .satisfiesExactly(
            first -> assertThat(first).startsWith("s.toml:2:").contains("needs quotes"),
            second -> assertThat(second).startsWith("s.toml:19:").contains("micrometres"));
  }

  @Test
  void anOutputThatFeedsAnInputIsAMistake() {
    assertThat(
            mistakes(
                Stations.SITE_AND_SENSORS
                    + Stations.input("udp://127.0.0.1:7400", "native")
                    + Stations.output("udp://127.0.0.1:7400", "native")))
        .singleElement()
        .asString()
        .contains("line 24 uses this port too");
  }

  @ParameterizedTest
  @CsvSource({
    "10.1.0.0/24, 10.1.0.255, true",
    "10.1.0.0/24, 10.1.1.0, false",
    "10.1.0.0/23, 10.1.1.9, true",
    "10.1.0.5, 10.1.0.4, false",
    "0.0.0.0/0, 192.0.2.1, true",
    "0.0.0.0/0, fd12::1, false",
    "::/0, fd12::1, true",
    "fd00::/8, ff02::1, false",
    "fd00::5, fd00::4, false",
    "fd00::9/64, fd00::4, true",
    "10.1.0.9/24, 10.1.0.4, true",
    "fd00::/8, fd12::1, true",
    "fd00::/8, 253.0.0.1, false"
  })
  void subnetsMatchByPrefix(String subnet, String address, boolean inside) throws Exception {
    AccessRules rules =
        new AccessRules(List.of(AccessRules.subnet(subnet)), null, 1, null, List.of());
    assertThat(rules.admits(InetAddress.getByName(address))).isEqualTo(inside);
  }

  @Test
  void noSlipInALineWithAPasswordShowsIt() {
    String line = "url = \"nats://bob:QZXJQZXJ@host:4222\"";
    List<String> slips = new ArrayList<>();
    for (int at = 0; at < line.length(); at++) {
      slips.add(line.substring(0, at) + line.substring(at + 1));
      for (char extra : "\"\\ ?,/=#@".toCharArray()) {
        slips.add(line.substring(0, at) + extra + line.substring(at));
      }
    }
    Stream.of("tls", "tcp", "serial", "NATS").forEach(to -> slips.add(line.replace("nats", to)));
    Stream.of("format", "allow", "credentials", "layout")
        .forEach(to -> slips.add(line.replace("url", to)));
    slips.addAll(
        List.of(line.replace("\"", ""), line.replace('"', '“'), line.replace("@host:4222", "")));
    for (String slip : slips) {
      assertThat(String.join("\n", mistakes("[[output]]\n" + slip + "\n")))
          .as(slip)
          .doesNotContain("QZ", "XJ");
    }
  }
}
