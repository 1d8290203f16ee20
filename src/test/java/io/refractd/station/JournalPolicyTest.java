package io.refractd.station;

import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.testing.Frames;
import io.refractd.testing.InProcessDaemon;
import io.refractd.testing.Stations;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JournalPolicyTest {
  private static final String STATION =
      Stations.SITE_AND_SENSORS
          + Stations.input("tcp://127.0.0.1:0", "native")
          + Stations.output("tcp://127.0.0.1:0", "native")
          + "[tuning]\nwarm_up_s = 0\n";

  @Test
  void theJournalIsOnAndKeepsAllUnlessToldOtherwise() throws Exception {
    assertThat(StationFile.parse("sites/north.toml", STATION).journal())
        .returns(Path.of("sites/north.journal"), JournalPolicy::directory)
        .returns(JournalPolicy.ANY_SIZE, JournalPolicy::maxBytes)
        .returns(JournalPolicy.ANY_AGE, JournalPolicy::maxAge);
    assertThat(StationFile.parse("north.toml", STATION + "[journal]\nenabled = false").journal())
        .isNull();
    assertThat(
            JournalPolicy.usualDirectory(Path.of("north.toml"), "/var/lib/refractd:/var/lib/more"))
        .isEqualTo(Path.of("/var/lib/refractd/journal"));
  }

  @Test
  void aJournalThatCannotBeMadeIsAnAlarm(@TempDir Path folder) throws Exception {
    Files.createFile(folder.resolve("station.journal"));
    try (InProcessDaemon daemon = new InProcessDaemon(folder, STATION + "[journal]")) {
      daemon.input().write(Frames.measurement(2, 0, 6e6, 20));
      daemon.awaitMetric("published_total", 1);
      assertThat(daemon.metric("journal_up")).isZero();
      assertThat(daemon.get("/status"))
          .contains("\"state\":\"alarm\",\"name\":\"journal\"", "it is not a folder");
    }
  }
}
