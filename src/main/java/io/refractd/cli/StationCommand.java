package io.refractd.cli;

import java.nio.file.Path;
import picocli.CommandLine.Option;

/** A command that needs a station file. */
abstract class StationCommand extends Subcommand {
  @Option(
      names = "--config",
      required = true,
      paramLabel = "FILE",
      description = "The station file.")
  Path config = Path.of("");
}
