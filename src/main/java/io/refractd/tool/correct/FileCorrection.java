package io.refractd.tool.correct;

import io.refractd.format.csv.CsvFile;
import io.refractd.format.csv.HeadingMap;
import io.refractd.format.file.FileKind;
import io.refractd.format.file.InputFiles;
import io.refractd.format.file.RereadableInput;
import io.refractd.format.file.TrackingFile;
import io.refractd.format.file.crd.CrdFile;
import io.refractd.format.file.tdm.TdmFile;
import io.refractd.format.file.tdm.TdmRange;
import io.refractd.format.record.RecordFile;
import io.refractd.format.record.RecordReader;
import io.refractd.format.utdf.UtdfFile;
import io.refractd.sample.Sensor;
import io.refractd.station.OutputFormat;
import io.refractd.support.text.LineReader;
import io.refractd.support.text.MessageWording;
import io.refractd.support.text.TextDecoding;
import io.refractd.support.unit.Quantity;
import io.refractd.tool.Terminal;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.commons.io.function.IOBiConsumer;
import org.apache.commons.io.function.IOConsumer;
import org.jspecify.annotations.Nullable;

/** One run of {@code correct} or {@code point}: it opens the files and passes the rows through. */
public final class FileCorrection {

  private final Terminal terminal;
  private final CorrectionSettings settings;
  private final CorrectionDirection direction;
  private final CorrectedCsvWriter table;
  private final PassGeometry geometry;
  private HeadingMap headings = HeadingMap.NONE;
  private boolean clean = true;
  private int threads = 1;
  private boolean locates;
  private @Nullable Comparisons comparisons;

  /** Takes the pad that replaces whatever a file calls its station, or an empty one. */
  public FileCorrection(
      Terminal terminal, CorrectionDirection direction, CorrectionSettings settings, String pad) {
    this.terminal = terminal;
    this.settings = settings;
    this.direction = direction;
    table = new CorrectedCsvWriter(terminal.out(), direction);
    if (settings.hasFrequency()) {
      table.ionosphereBeforeModel();
    }
    geometry = new PassGeometry(pad, settings);
  }

  /** Says what the own headings of the table to be corrected stand for. */
  public void mapHeadings(HeadingMap map) {
    headings = map;
  }

  /** Reads weather files. Each one that is a table must have the headings that are mapped. */
  public void readWeather(List<Path> files, HeadingMap map) throws IOException {
    readEach(files, (input, messages) -> settings.log().read(input, map, messages));
  }

  /** Adds the target's position to each row or record. */
  public void addPositions() {
    if (settings.station() == null) {
      throw new IllegalArgumentException("a position needs the sensor's noise, so give --config");
    }
    locates = true;
    table.showPosition();
  }

  /** Lets a file be spread over several threads. The result is the same. */
  public void useThreads(int most) {
    threads = most;
  }

  public void readGeometry(List<Path> predictions, @Nullable String satellite, List<Path> stations)
      throws IOException {
    readEach(predictions, (input, messages) -> geometry.readPrediction(input, satellite, messages));
    readEach(stations, (input, messages) -> geometry.readStations(input));
  }

  /** From now on, a sensor's measurements are compared with the truth, and none is corrected. */
  public Comparisons compareInstead(Sensor sensor, Consumer<Comparison> results) {
    threads = 1;
    comparisons = new Comparisons(sensor, geometry, results);
    return comparisons;
  }

  /** Whether no row or record of any file has been complained of. */
  public boolean isClean() {
    return clean;
  }

  /**
   * Corrects a file of any kind.
   *
   * @param to {@code csv}, or the label of the file's own format
   * @param dopplerFactor for UTDF; NaN if it is not given
   */
  public void correct(String file, String to, @Nullable TdmRange tdmRange, double dopplerFactor)
      throws IOException {
    runOn(
        file,
        (in, messages) -> {
          FileKind kind = FileKind.of(in).requireMeasurements();
          if (!to.equals("csv") && !to.equals(MessageWording.label(kind))) {
            throw new IllegalArgumentException(
                "this is %s, and --to %s writes only a file that came in that format"
                    .formatted(kind, to));
          }
          if (kind == FileKind.CSV) {
            passCsv(in, messages);
            return;
          }
          if (!headings.isEmpty()) {
            throw new IllegalArgumentException("this is " + kind + ", and --heading is for CSV");
          }
          try (RereadableInput input = rereadable(file, in)) {
            TrackingFile tracking =
                switch (kind) {
                  case CRD -> new CrdFile(input);
                  case TDM -> new TdmFile(input, tdmRange);
                  default -> new UtdfFile(input, dopplerFactor);
                };
            passTracking(tracking, to, messages);
          }
        });
  }

  /** Corrects a capture of records, into {@code csv} or {@code record}. */
  public void correctRecords(String file, String to, RecordFile.Reading reading)
      throws IOException {
    if (!List.of("csv", "record").contains(to) || !headings.isEmpty()) {
      throw new IllegalArgumentException(
          "--layout goes with --to csv or record, and not with --heading");
    }
    if (!settings.log().isEmpty() && !new RecordReader(reading.layout(), 0).hasTime()) {
      throw new IllegalArgumentException("these records have no time, which --weather needs");
    }
    if (to.equals("record") && reading.layout().hasPosition()) {
      addPositions();
    } else if (to.equals("record") && locates) {
      throw new IllegalArgumentException(
          OutputFormat.RECORD.objectionToPositions(reading.layout()));
    }
    if (reading.layout().field(Quantity.FREQUENCY) != null) {
      table.ionosphereBeforeModel();
    }
    runOn(
        file,
        (in, messages) -> {
          try (RereadableInput input = rereadable(file, in)) {
            passTracking(new RecordFile(input, reading), to, messages);
          }
        });
  }

  /** Works out where to aim for each row of a CSV file. */
  public void point(String file) throws IOException {
    runOn(
        file,
        (in, messages) -> {
          FileKind kind = FileKind.of(in).requireMeasurements();
          if (kind != FileKind.CSV) {
            throw new IllegalArgumentException(
                "this is " + kind + ", which is for 'refractd correct'");
          }
          passCsv(in, messages);
        });
  }

  /** Works out where to aim through a predicted pass. Messages begin with the given name. */
  public void pointPass(String name, Supplier<PointingTable.Window> window) throws IOException {
    run(
        name,
        messages -> new PointingTable(geometry, settings, window.get(), messages).writeTo(table));
  }

  private void run(String name, IOConsumer<FileDiagnostics> work) throws IOException {

    try (FileDiagnostics messages =
        new FileDiagnostics(name, terminal.err(), terminal.showsProgress())) {
      work.accept(messages);
      clean &= messages.isClean();
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(name + ": " + e.getMessage(), e);
    } finally {
      table.flush();
    }
  }

  private void passTracking(TrackingFile tracking, String to, FileDiagnostics messages)
      throws IOException {
    if (!(tracking instanceof CrdFile)) {
      table.showFrequency();
    }
    OutputStream out = new BufferedOutputStream(terminal.out(), 1 << 16);
    new TrackingFileCorrection(
            tracking, settings, geometry, messages, threads, comparisons, locates)
        .writeTo(to.equals("csv") ? table : null, out);
    out.flush();
  }

  private static RereadableInput rereadable(String file, InputStream opened) throws IOException {
    boolean regular = !file.equals("-") && Files.isRegularFile(Path.of(file));
    return regular ? RereadableInput.of(Path.of(file)) : RereadableInput.copyOf(opened);
  }

  private void passCsv(InputStream in, FileDiagnostics messages) throws IOException {
    if (comparisons == null && (geometry.hasPositions() || !geometry.predictions().isEmpty())) {
      throw new IllegalArgumentException(
          "this is a table, which gives its own angles and site; --ephemeris and --stations are not"
              + " for it");
    }
    CsvFile file = CsvFile.open(new LineReader(TextDecoding.reader(in)), headings);
    if (file.columns().has(Quantity.FREQUENCY)) {
      table.ionosphereBeforeModel();
    }
    new CsvCorrection(file, direction, settings, messages, comparisons, locates)
        .writeTo(table, threads);
  }

  private void readEach(List<Path> files, IOBiConsumer<RereadableInput, FileDiagnostics> reading)
      throws IOException {
    for (Path file : files) {
      try (RereadableInput input = RereadableInput.of(file);
          FileDiagnostics messages = new FileDiagnostics(file.toString(), terminal.err(), false)) {
        reading.accept(input, messages);
        clean &= messages.isClean();
      } catch (IOException | IllegalArgumentException e) {
        throw new IOException(file + ": " + MessageWording.cause(e), e);
      }
    }
  }

  /** Opens a file or standard input, unpacked, as a stream that can be rewound to tell its kind. */
  private void runOn(String file, IOBiConsumer<InputStream, FileDiagnostics> work)
      throws IOException {
    run(
        file,
        messages -> {
          try (InputStream in = open(file)) {
            work.accept(in, messages);
          }
        });
  }

  private InputStream open(String file) throws IOException {
    try {
      return InputFiles.open(file, terminal.in());
    } catch (IOException e) {
      throw new IOException(file + ": " + MessageWording.cause(e), e);
    }
  }
}
