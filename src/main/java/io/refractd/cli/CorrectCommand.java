package io.refractd.cli;

import io.refractd.batch.Direction;
import picocli.CommandLine.Command;

@Command(
    name = "correct",
    description = "Apply the daemon's corrections to a CSV file.",
    footer = {
      "",
      "The file needs range_m and elevation_deg. Weather and site may be columns too"
          + " (pressure_hpa,",
      "height_m, ...); the options serve rows that lack them. Other units go by suffix, in columns"
          + " and",
      "options alike: range_ft, elevation_mrad, --pressure-inhg, --temperature-f."
    })
final class CorrectCommand extends TableCommand {
  CorrectCommand(Terminal terminal) {
    super(terminal, Direction.CORRECT);
  }
}
