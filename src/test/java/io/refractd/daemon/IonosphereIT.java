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
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The real daemon takes each better source as it comes, and its journal then verifies. */
class IonosphereIT {
  private static final int NO_IONOSPHERE = 512;

  /** MintPy finds 65.15526 TECU over this site at this time, in these maps. */
  private static final String STATION =
      """
      [station]
      name = "andes"
      latitude_deg = -21.3
      longitude_deg = -67.4
      height_m = 0
      [atmosphere]
      ionosphere = "ionosphere"
      [[sensor]]
      id = 1
      name = "c-band"
      kind = "radar"
      model = "single-layer"
      frequency_mhz = 5600
      budget_us = 4000000
      """;

  private static final String ZENITH = "2015-11-15T23:07:00Z,1e9,0,90,1013,15,50,";
  private static final double M_PER_TECU = 0.012851;

  @TempDir Path directory;

  @Test
  void mapsThenAMeasuredContentAreUsedAndJournalled() throws Exception {
    Path folder = Files.createDirectory(directory.resolve("ionosphere"));
    byte[] maps = Files.readAllBytes(Needs.shared("data/ionosphere/jplg3190.15i.gz"));
    Files.write(folder.resolve("cut.gz"), Arrays.copyOf(maps, 30_000));
    String links =
        Stations.input(Load.ANY_TCP, "csv", "sensor = 1")
            + Stations.output(Load.ANY_TCP, "native")
            + Load.JOURNAL;
    try (LiveDaemon daemon = new LiveDaemon(directory, STATION + links)) {
      InputStream in = daemon.subscribe(0);
      OutputStream radar = daemon.connect("input", 0).getOutputStream();
      radar.write(
          ("time,range_m,azimuth_deg,elevation_deg,pressure_hpa,temperature_c,humidity_pct,"
                  + "vertical_tec_tecu,frequency_mhz\n")
              .getBytes(UTF_8));
      Frames.Result bare = ask(radar, in, ",");
      assertThat(bare.flags() & NO_IONOSPHERE).isNotZero();
      assertThat(daemon.program().err()).contains("cut.gz", "cut off");

      Files.write(folder.resolve("jplg3190.15i.gz"), maps);
      Program.waitUntil(() -> status(daemon).contains("the best source that covers"));
      Frames.Result mapped = ask(radar, in, ",");
      assertThat(mapped.flags() & NO_IONOSPHERE).isZero();
      assertThat(bare.trueRangeM() - mapped.trueRangeM())
          .isCloseTo(65.15526 * M_PER_TECU, within(1e-4));

      assertThat(bare.trueRangeM() - ask(radar, in, "40,").trueRangeM())
          .isCloseTo(40 * M_PER_TECU, within(1e-4));
      assertThat(bare.trueRangeM() - ask(radar, in, ",2800").trueRangeM())
          .isCloseTo(4 * 40 * M_PER_TECU, within(1e-4));
      assertThat(status(daemon)).contains("a better source is in use");
      assertThat(daemon.metric("ionosphere_age_seconds", "maps")).isZero();
    }
    String replay = "replay " + directory.resolve("journal");
    assertThat(Run.of("", replay + " --verify").out()).contains("4 the same bit for bit");
    assertThat(Run.of("", replay + " --explain").out())
        .containsSubsequence("ionosphere unknown", "maps: 0.8373 m", "measured: 0.5140 m");
  }

  private static Frames.Result ask(OutputStream radar, InputStream in, String tail)
      throws IOException {
    radar.write((ZENITH + tail + "\n").getBytes(UTF_8));
    return Frames.nextResult(in);
  }

  private static String status(LiveDaemon daemon) throws IOException {
    return Run.of("", "status " + daemon.url("metrics", 0)).out();
  }
}
