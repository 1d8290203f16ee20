package io.refractd.cli;

import static java.lang.Double.NaN;

import io.refractd.format.file.tdm.TdmRange;
import io.refractd.format.record.RecordFile;
import io.refractd.format.utdf.UtdfFormat;
import io.refractd.station.LayoutFile;
import io.refractd.station.StationFileException;
import io.refractd.support.text.MessageWording;
import io.refractd.tool.Terminal;
import io.refractd.tool.correct.CorrectionDirection;
import io.refractd.tool.correct.FileCorrection;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;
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

  @Option(
      names = "--layout",
      paramLabel = "FILE",
      description = "Read fixed records of this layout.")
  private @Nullable Path layout;

  @Option(
      names = "--date",
      paramLabel = "DATE",
      description = "The first record's date, as 2026-03-01, if records give only a time of day.")
  private @Nullable LocalDate date;

  @Mixin private AnglesAloneOptions anglesAlone = new AnglesAloneOptions();

  @Override
  int run(Terminal terminal) throws IOException, StationFileException {
    refuseIf(
        !List.of("csv", "crd", "tdm", "utdf", "record").contains(to),
        "--to " + MessageWording.quote(to) + " is not one of csv, crd, tdm, utdf, record");
    TdmRange range = tdmRange == null ? null : oneOf("--tdm-range", TdmRange.class, tdmRange);
    if (!Double.isNaN(dopplerFactor)) {
      within(
          "--doppler-factor",
          dopplerFactor,
          UtdfFormat.LEAST_DOPPLER_FACTOR,
          UtdfFormat.MOST_DOPPLER_FACTOR);
    }
    refuseIf(
        layout == null && (date != null || to.equals("record")),
        "--date and --to record need --layout");
    RecordFile.Reading records =
        layout == null ? null : new RecordFile.Reading(LayoutFile.read(layout), date);
    FileCorrection correction =
        prepare(
            terminal,
            CorrectionDirection.CORRECT,
            anglesAlone.areGiven() ? anglesAlone::over : own -> own);
    if (records == null) {
      correction.correct(file, to, range, dopplerFactor);
    } else {
      correction.correctRecords(file, to, records);
    }
    return status(correction.isClean());
  }
}
