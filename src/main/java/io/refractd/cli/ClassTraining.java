package io.refractd.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.refractd.station.StationFileException;
import io.refractd.support.text.MessageWording;
import io.refractd.tool.Terminal;
import io.refractd.tool.simulate.Demo;
import java.io.ByteArrayInputStream;
import java.io.IOException;

/** Does a little of the usual work, so that the launcher can archive the classes that it loads. */
final class ClassTraining {
  private static final String ROWS =
      """
      time,range_m,azimuth_deg,elevation_deg,range_rate_mps
      2026-01-01T00:00:00Z,1000000.5,90,5,-6000
      2026-01-01T00:00:01Z,20000.5,90,5,-60
      """;
  private static final String CORRECT =
      "correct - --pressure-hpa 1000 --temperature-c 15 --humidity-pct 60 --latitude-deg 45"
          + " --height-m 100 --longitude-deg 0 --frequency-mhz 5600";

  private ClassTraining() {}

  /** Returns the status to exit with. */
  static int run(Terminal terminal) {
    byte[] rows = ROWS.repeat(120).getBytes(UTF_8);
    Terminal fed = new Terminal(new ByteArrayInputStream(rows), terminal.out(), terminal.err());
    try {
      Demo.rehearse();
    } catch (IOException | StationFileException e) {
      // With no loopback, or no place for native libraries, the other commands still gain.
      terminal.say(MessageWording.cause(e));
    }
    return Math.max(Main.run(fed, CORRECT.split(" ")), Main.run(fed, "--help"));
  }
}
