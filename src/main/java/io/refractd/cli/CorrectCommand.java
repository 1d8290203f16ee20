package io.refractd.cli;

import static java.lang.Double.NaN;

import io.refractd.format.file.FileKind;
import io.refractd.format.file.RereadableInput;
import io.refractd.format.file.TrackingFile;
import io.refractd.format.file.crd.CrdFile;
import io.refractd.format.file.tdm.TdmFile;
import io.refractd.format.file.tdm.TdmRange;
import io.refractd.format.utdf.UtdfFile;
import io.refractd.format.utdf.UtdfFormat;
import io.refractd.support.text.MessageWording;
import io.refractd.tool.Terminal;
import io.refractd.tool.correct.CorrectionDirection;
import io.refractd.tool.correct.TrackingFileCorrection;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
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
  private @Nullable Double dopplerFactor;

  CorrectCommand(Terminal terminal) {
    super(terminal, CorrectionDirection.CORRECT);
  }

  @Override
  String subject() {
    if (!List.of("csv", "crd", "tdm", "utdf").contains(to)) {
      throw new IllegalArgumentException(
          "--to " + MessageWording.quote(to) + " is not one of csv, crd, tdm, utdf");
    }
    if (tdmRange != null && MessageWording.constant(TdmRange.class, tdmRange).isEmpty()) {
      throw new IllegalArgumentException(
          "--tdm-range "
              + MessageWording.quote(tdmRange)
              + " is not one of "
              + MessageWording.labels(TdmRange.class));
    }
    if (dopplerFactor != null) {
      Main.within(
          "--doppler-factor",
          dopplerFactor,
          UtdfFormat.LEAST_DOPPLER_FACTOR,
          UtdfFormat.MOST_DOPPLER_FACTOR);
    }
    return file;
  }

  @Override
  void run(Job job) throws IOException {
    try (InputStream in = open(file, job)) {
      FileKind kind = FileKind.of(in).requireMeasurements();
      if (!to.equals("csv") && !to.equals(MessageWording.label(kind))) {
        throw new IllegalArgumentException(
            "this is "
                + kind
                + ", and --to "
                + to
                + " writes only a file that came in that format");
      }
      if (kind == FileKind.CSV) {
        runTable(in, job);
        return;
      }
      try (RereadableInput input =
          !file.equals("-") && Files.isRegularFile(Path.of(file))
              ? RereadableInput.of(Path.of(file))
              : RereadableInput.copyOf(in)) {
        TrackingFileCorrection correction =
            new TrackingFileCorrection(
                tracking(kind, input), job.settings(), job.geometry(), job.messages());
        if (to.equals("csv")) {
          correction.writeTo(job.table());
        } else {
          OutputStream out = new BufferedOutputStream(terminal().out(), 1 << 16);
          correction.rewrite(out);
          out.flush();
        }
      }
    }
  }

  private TrackingFile tracking(FileKind kind, RereadableInput input) {
    return switch (kind) {
      case CRD -> new CrdFile(input);
      case TDM ->
          new TdmFile(
              input,
              tdmRange == null
                  ? null
                  : MessageWording.constant(TdmRange.class, tdmRange).orElseThrow());
      default -> new UtdfFile(input, dopplerFactor == null ? NaN : dopplerFactor);
    };
  }
}
