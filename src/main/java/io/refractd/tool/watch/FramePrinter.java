package io.refractd.tool.watch;

import io.refractd.format.csv.CsvEncoder;
import io.refractd.format.record.RecordLayout;
import io.refractd.format.wire.Encoder;
import io.refractd.format.wire.FrameField;
import io.refractd.format.wire.json.JsonEncoder;
import io.refractd.sample.PositionField;
import io.refractd.sample.Sample;
import io.refractd.support.text.Decimals;
import io.refractd.support.text.TextBuffer;
import io.refractd.tool.Terminal;
import java.io.UncheckedIOException;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Prints what {@code watch} gets, until the count or the time is reached. */
public final class FramePrinter {
  /** How native frames are printed. */
  public enum Style {
    TABLE,
    JSON,
    CSV
  }

  private static final String HEADINGS =
      "station sequence sensor time range_m true_range_m sigma_m elev_deg true_deg us model flags"
          + " latitude_deg longitude_deg height_m";

  private final Terminal terminal;
  private final Style style;
  private final long count;

  private final CompletableFuture<Boolean> finished = new CompletableFuture<>();
  private final TextBuffer text = new TextBuffer(1024);
  private String station = "";
  private Predicate<Sample> wanted = frame -> true;
  private @Nullable RecordLine records;
  private long printed;
  private boolean showsPositions;
  private Encoder encoder;

  public FramePrinter(Terminal terminal, Style style, long count) {
    this.terminal = terminal;
    this.style = style;
    this.count = count;
    encoder = style == Style.JSON ? new JsonEncoder(false) : new CsvEncoder(false);
  }

  /** Shows positions from now on. That also begins by itself, unless CSV already has its header. */
  public void showPositions() {
    showsPositions = true;
    encoder = style == Style.JSON ? new JsonEncoder(true) : new CsvEncoder(true);
  }

  /** Leaves out the native frames that fail a test. It is called before any frame comes. */
  void keepOnly(Predicate<Sample> test) {
    wanted = test;
  }

  /** Takes what comes as records of a layout. It is called before anything comes. */
  public void expect(RecordLayout layout) {
    records = new RecordLine(layout, style);
  }

  /** The layout of the records to expect; null if the output has another format. */
  @Nullable RecordLayout layout() {
    return records == null ? null : records.layout();
  }

  void record(byte[] bytes, int at) {
    RecordLine lines = Objects.requireNonNull(records);
    if (printed == 0 && !lines.heading().isEmpty()) {
      print((station.isEmpty() ? "" : "station,") + lines.heading(), 0);
    }
    line(lines.of(bytes, at));
  }

  void finish() {
    finished.complete(true);
  }

  void await(double seconds) {
    finished.completeOnTimeout(true, Math.round(1000 * seconds), TimeUnit.MILLISECONDS).join();
  }

  /** Names the station that what follows is from, where there are several. */
  void from(String name) {
    station = name.replaceAll("[^\\w-]", "_");
  }

  void frame(Sample frame) {
    if (!wanted.test(frame)) {
      return;
    }
    boolean widens = frame.hasPosition() && !showsPositions && (printed == 0 || style != Style.CSV);
    if (widens) {
      showPositions();
    }
    if (style != Style.TABLE) {
      if (printed == 0 && style == Style.CSV) {
        encoder.preamble(text.clear());
        print((station.isEmpty() ? "" : "station,") + text.toString().strip(), 0);
      }
      encoder.encode(frame, text.clear());
      line(text.toString().strip());
      return;
    }
    if (printed == 0 || widens) {
      print(row((Object[]) HEADINGS.split(" ", -1)), 0);
    }
    print(
        row(
            station,
            frame.sequence(),
            frame.sensor(),
            FrameField.TIME.text(frame).substring(11, 23),
            Decimals.fixed(frame.rangeM(), 3),
            Decimals.fixed(frame.trueRangeM(), 3),
            Decimals.fixed(frame.rangeSigmaM(), 3),
            Decimals.fixed(frame.elevationDeg(), 5),
            Decimals.fixed(frame.trueElevationDeg(), 5),
            Decimals.fixed(frame.latencyNs() / 1e3, 1),
            FrameField.MODEL.text(frame),
            FrameField.FLAGS.text(frame),
            Decimals.fixed(frame.position(PositionField.TARGET_LATITUDE_DEG), 7),
            Decimals.fixed(frame.position(PositionField.TARGET_LONGITUDE_DEG), 7),
            Decimals.fixed(frame.position(PositionField.TARGET_HEIGHT_M), 2)),
        1);
  }

  void line(String line) {
    String named =
        line.startsWith("{")
            ? "{\"station\":\"" + station + "\"," + line.substring(1)
            : station + "," + line;
    print(station.isEmpty() ? line : named, line.startsWith("time,") ? 0 : 1);
  }

  private void print(String line, int frames) {
    try {
      if (!finished.isDone()) {
        terminal.println(line);
        printed += frames;
      }
    } catch (UncheckedIOException e) {
      finished.complete(true); // nobody is reading, or the command will report the cause
    }
    if (printed >= count) {
      finished.complete(true);
    }
  }

  private String row(Object... cells) {
    return String.format(
            Locale.ROOT,
            (station.isEmpty() ? "%.0s" : "%-12s")
                + "%9s %6s %-12s %14s %14s %8s %9s %9s "
                + (showsPositions ? "%13$12s %14$13s %15$12s " : "")
                + "%8s  %-13s %s",
            cells)
        .stripTrailing();
  }
}
