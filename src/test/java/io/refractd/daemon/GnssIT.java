package io.refractd.daemon;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.testing.Frames;
import io.refractd.testing.LiveDaemon;
import io.refractd.testing.Load;
import io.refractd.testing.Needs;
import io.refractd.testing.Program;
import io.refractd.testing.Run;
import io.refractd.testing.Stations;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The real daemon follows a GNSS file as {@code correct} does, and its journal then verifies. */
class GnssIT {
  private static final String STATION =
      """
      [station]
      name = "wettzell"
      latitude_deg = 49.144
      height_m = 619
      [atmosphere]
      gnss = "gnss"
      gnss_station = "WTZR"
      [[sensor]]
      id = 1
      name = "c-band"
      kind = "radar"
      model = "ray-trace"
      budget_us = 4000000
      """;

  private static final String HEADER =
      "time,range_m,azimuth_deg,elevation_deg,pressure_hpa,temperature_c,humidity_pct\n";
  private static final String ROW = "2024-01-14T00:29:42Z,4e7,30,5,945,0,80\n";

  @TempDir Path directory;

  @Test
  void aFileThatIsDroppedIntoTheFolderIsUsed() throws Exception {
    Path file = Needs.shared("data/gnss/cod0epnfin_2024014_tro_slice.tro");
    Path folder = Files.createDirectory(directory.resolve("gnss"));
    String command = "correct - --latitude-deg 49.144 --height-m 619 --gnss-station WTZR";
    double expectedM = Run.of(HEADER + ROW, command + " --weather " + file).only("true_range_m");
    assertThat(Run.of(HEADER + ROW, command).only("true_range_m"))
        .isNotCloseTo(expectedM, within(0.02));
    String links =
        Stations.input(Load.ANY_TCP, "csv", "sensor = 1")
            + Stations.output(Load.ANY_TCP, "native")
            + Load.JOURNAL;
    try (LiveDaemon daemon = new LiveDaemon(directory, STATION + links)) {
      InputStream in = daemon.subscribe(0);
      OutputStream radar = daemon.connect("input", 0).getOutputStream();
      radar.write(HEADER.getBytes(UTF_8));
      Files.copy(file, folder.resolve("day.tro"));
      Program.waitUntil(
          () -> {
            radar.write(ROW.getBytes(UTF_8));
            return Math.abs(Frames.nextResult(in).trueRangeM() - expectedM) < 0.001;
          });
      assertThat(Run.of("", "status " + daemon.url("metrics", 0)).out())
          .contains("* gradient_north_m", "* zenith_delay_m", "the gnss folder");
    }
    String replay = "replay " + directory.resolve("journal");
    assertThat(Run.of("", replay + " --verify").status()).isZero();
    assertThat(Run.of("", replay + " --explain").out()).contains("gradients  north");
  }
}
