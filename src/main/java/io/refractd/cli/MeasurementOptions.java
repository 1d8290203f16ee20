package io.refractd.cli;

import static java.lang.Double.NaN;

import io.refractd.format.file.tdm.TdmRange;
import io.refractd.format.record.RecordFile;
import io.refractd.format.utdf.UtdfFormat;
import io.refractd.station.LayoutFile;
import io.refractd.station.StationFileException;
import io.refractd.tool.correct.FileCorrection;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What some files of measurements need said about them, before they can be read. */
final class MeasurementOptions {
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

  /** Passes one file through a correction, which writes it in the format that is named. */
  void correct(FileCorrection correction, String file, String to)
      throws IOException, StationFileException {
    TdmRange range =
        tdmRange == null ? null : Subcommand.oneOf("--tdm-range", TdmRange.class, tdmRange);
    if (!Double.isNaN(dopplerFactor)) {
      Subcommand.within(
          "--doppler-factor",
          dopplerFactor,
          UtdfFormat.LEAST_DOPPLER_FACTOR,
          UtdfFormat.MOST_DOPPLER_FACTOR);
    }
    Subcommand.refuseIf(
        layout == null && (date != null || to.equals("record")),
        "--date and --to record need --layout");
    if (layout == null) {
      correction.correct(file, to, range, dopplerFactor);
    } else {
      correction.correctRecords(file, to, new RecordFile.Reading(LayoutFile.read(layout), date));
    }
  }
}
