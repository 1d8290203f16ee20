package io.refractd.cli;

import picocli.CommandLine.Option;

/** The option that picks one of a station file's sensors. */
final class SensorOption {
  @Option(
      names = "--sensor",
      paramLabel = "ID",
      description = "The station's sensor for rows that name none, by id or name.")
  String name = "";
}
