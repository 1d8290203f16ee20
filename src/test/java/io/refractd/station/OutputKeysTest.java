package io.refractd.station;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.refractd.testing.Run;
import io.refractd.testing.Stations;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OutputKeysTest {
  private static final String UDP_IN = Stations.input("udp://127.0.0.1:0", "native");
  private static final String AT_TEN_HZ =
      Stations.SITE_AND_SENSORS.replace("budget_us", "rate_hz = 10\nbudget_us");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        // 20 frames of 148 bytes, at 10 bits a byte, and then at 11.
        "serial:///dev/x?baud=19200 | | use a baud of 29600 or more",
        "serial:///dev/x?baud=28800&framing=8E1 | | use a baud of 32560 or more",
        "serial:///dev/x?baud=9600 | sensors = [1] | use a baud of 14800 or more",
        "serial:///dev/x?baud=115200&framing=7E1 | | needs 8 data bits",
        "serial:///dev/x?baud=115200 | resume = true | resume is for tcp://",
        "tcp-connect://127.0.0.1:0 | | a real address and port",
        "nats://127.0.0.1,nats://127.0.0.1:0 | | a real address and port",
        "nats://127.0.0.1:1,127.0.0.1:2 | | as nats://one,nats://two",
        "nats://127.0.0.1,tcp://127.0.0.1:2 | | as nats://one,nats://two",
        "nats://a:b@127.0.0.1,nats://c:d@127.0.0.2 | | all servers take one login",
        "udp://127.0.0.1:1 | max_age_ms = 5 | max_age_ms is for serial://",
        "udp://127.0.0.1:1 | sensors = [3] | has the id or name 3",
        "udp://127.0.0.1:1 | sensors = [\"1\"] | has the id or name '1'",
        "udp://127.0.0.1:1 | sensors = [] | an empty list",
        "udp://127.0.0.1:1 | sensors = 1 | must be a list"
      })
  void anOutputThatCannotWorkIsAMistake(String url, String key, String message) {
    String text = AT_TEN_HZ + UDP_IN + Stations.output(url, "native", key == null ? "" : key);
    assertThatThrownBy(() -> StationFile.parse("s.toml", text)).hasMessageContaining(message);
  }

  @Test
  void severalNatsServersShareTheFirstsLoginWhichIsNoPartOfTheirName() {
    Endpoint cluster = Endpoint.parse("nats://user:a,b@one, NATS://user:a,b@two:5,nats://[::1]");
    assertThat(cluster.url()).isEqualTo("nats://one:4222,nats://two:5,nats://[::1]:4222");
    assertThat(cluster.options()).containsEntry(Endpoint.SECRET, "user:a,b");
    assertThat(cluster.servers()).extracting(Endpoint::host).containsExactly("one", "two", "::1");
  }

  @Test
  void sensorsAreListedByIdOrByName() throws Exception {
    String output =
        Stations.output("serial:///dev/x?baud=38400", "native", "sensors = [\"ruby\", 1]");
    Station station = StationFile.parse("s.toml", AT_TEN_HZ + UDP_IN + output);
    assertThat(station.outputs().get(0).sensors()).containsExactly(1, 2);
  }

  @Test
  void checkWarnsIfASerialInputCanBringMoreThanTheLineCarries(@TempDir Path folder)
      throws Exception {
    String links =
        Stations.input("serial:///dev/in?baud=38400", "native")
            + Stations.output("serial:///dev/out?baud=38400", "native");
    Path file = Files.writeString(folder.resolve("s.toml"), Stations.SITE_AND_SENSORS + links);
    Run unstated = Run.of("", "check --config " + file);
    assertThat(unstated.out()).contains("carries at most 25.9 frames of 148 bytes a second");
    assertThat(unstated.err()).contains("too slow", "can bring 50.5");
    Files.writeString(file, AT_TEN_HZ + links);
    assertThat(Run.of("", "check --config " + file).err()).doesNotContain("too slow");
  }
}
