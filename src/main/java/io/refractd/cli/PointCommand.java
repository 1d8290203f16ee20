package io.refractd.cli;

import io.refractd.batch.Direction;
import picocli.CommandLine.Command;

@Command(
    name = "point",
    description =
        "The reverse of correct: from where a target is, to where to aim and what range to expect.",
    footer = {
      "",
      "The file needs true_elevation_deg, and true_range_m unless the target is a star."
    })
final class PointCommand extends TableCommand {
  PointCommand(Terminal terminal) {
    super(terminal, Direction.POINT);
  }
}
