package io.refractd.cli;

import io.refractd.station.StationFileException;
import io.refractd.support.text.MessageWording;
import io.refractd.tool.Terminal;
import io.refractd.tool.correct.CorrectionDirection;
import io.refractd.tool.correct.FileCorrection;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "correct",
    description = "Apply the daemon's corrections to a CSV, CRD, TDM or UTDF file, or to records.",
    footer = {
      "",
      "A CSV file needs range_m and elevation_deg. Weather and site may be columns too"
          + " (pressure_hpa,",
      "height_m, ...); the options serve rows that lack them. Other units go by suffix, in columns"
          + " and",
      "options alike: range_ft, elevation_mrad, --pressure-inhg, --temperature-f."
    })
final class CorrectCommand extends FileCorrectionCommand {
  @Parameters(
      paramLabel = "FILE",
      description = "The file, known by its content; - is standard input.")
  private String file = "";

  @Option(
      names = "--to",
      paramLabel = "FORMAT",
      description =
          "csv (the default); or the file's own format, crd, tdm, utdf or record, to write it"
              + " corrected.")
  private String to = "csv";

  @Mixin private MeasurementOptions reading = new MeasurementOptions();

  @Option(
      names = "--position",
      description = "Add the target's position on WGS 84, and its covariance. It needs --config.")
  private boolean position;

  @Mixin private AnglesAloneOptions anglesAlone = new AnglesAloneOptions();

  @Override
  int run(Terminal terminal) throws IOException, StationFileException {
    refuseIf(
        !List.of("csv", "crd", "tdm", "utdf", "record").contains(to),
        "--to " + MessageWording.quote(to) + " is not one of csv, crd, tdm, utdf, record");

    refuseIf(
        position && !to.equals("csv") && !to.equals("record"),
        "--position needs --to csv or record; " + to + " has no place for one");
    FileCorrection correction =
        prepare(
            terminal,
            CorrectionDirection.CORRECT,
            anglesAlone.areGiven() ? anglesAlone::over : own -> own);
    if (position) {
      correction.addPositions();
    }
    reading.correct(correction, file, to);
    return status(correction.isClean());
  }
}
