package io.refractd.cli;

import static java.lang.Double.NaN;

import io.refractd.format.file.tdm.TdmRange;
import io.refractd.format.utdf.UtdfFormat;
import io.refractd.station.StationFileException;
import io.refractd.support.text.MessageWording;
import io.refractd.tool.Terminal;
import io.refractd.tool.correct.CorrectionDirection;
import io.refractd.tool.correct.FileCorrection;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "correct",
    description = "Apply the daemon's corrections to a CSV, CRD, TDM or UTDF file.",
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
          "csv (the default); or the file's own format, crd, tdm or utdf, to write it corrected.")
  private String to = "csv";

  @Option(
      names = "--tdm-range",
      paramLabel = "KIND",
      description = "What a TDM's two-way RANGE and Doppler are: one-way (halved) or round-trip.")
  private @Nullable String tdmRange;

  @Option(
      names = "--doppler-factor",
      paramLabel = "N",
      description = "UTDF's turnaround ratio times its multiplier, for bands other than S and VHF.")
  private double dopplerFactor = NaN;

  @Mixin private AnglesAloneOptions anglesAlone = new AnglesAloneOptions();

  @Override
  int run(Terminal terminal) throws IOException, StationFileException {
    refuseIf(
        !List.of("csv", "crd", "tdm", "utdf").contains(to),
        "--to " + MessageWording.quote(to) + " is not one of csv, crd, tdm, utdf");
    TdmRange range = tdmRange == null ? null : oneOf("--tdm-range", TdmRange.class, tdmRange);
    if (!Double.isNaN(dopplerFactor)) {
      within(
          "--doppler-factor",
          dopplerFactor,
          UtdfFormat.LEAST_DOPPLER_FACTOR,
          UtdfFormat.MOST_DOPPLER_FACTOR);
    }
    FileCorrection correction =
        prepare(
            terminal,
            CorrectionDirection.CORRECT,
            anglesAlone.areGiven() ? anglesAlone::over : own -> own);
    correction.correct(file, to, range, dopplerFactor);
    return status(correction.isClean());
  }
}
