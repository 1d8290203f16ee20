package io.refractd.fuzz;

import static io.refractd.tool.correct.CorrectionDirection.CORRECT;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.refractd.format.record.LayoutReview;
import io.refractd.format.record.RecordBytes;
import io.refractd.format.record.RecordEncoder;
import io.refractd.format.record.RecordFile;
import io.refractd.format.record.RecordFormat;
import io.refractd.format.record.RecordLayout;
import io.refractd.model.ModelName;
import io.refractd.sample.Sample;
import io.refractd.station.LayoutFile;
import io.refractd.station.LayoutNotes;
import io.refractd.station.StationFileException;
import io.refractd.support.text.TextBuffer;
import io.refractd.support.text.Timestamps;
import io.refractd.tool.Terminal;
import io.refractd.tool.inspect.Inspection;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** The targets for fixed records, and for the file that describes them. */
final class Records {
  private static final LocalDate DATE = LocalDate.of(2024, 2, 29);
  private static final List<RecordLayout> LAYOUTS =
      Stream.of("float", "octal", "packed", "dated").map(Records::example).toList();

  private Records() {}

  /** The first byte chooses the layout and the way in. */
  static void records(byte[] bytes, Scratch scratch) throws IOException {
    int choice = bytes.length == 0 ? 0 : bytes[0] & 0xFF;
    RecordLayout layout = LAYOUTS.get(choice % LAYOUTS.size());
    byte[] rest = Arrays.copyOfRange(bytes, Math.min(1, bytes.length), bytes.length);
    byte[] capture = choice < 224 ? RecordBytes.sealed(layout, rest) : rest;
    switch (choice / LAYOUTS.size() % 6) {
      case 0 -> inspect(layout, capture);
      case 1 -> inspect(null, capture);
      case 2 -> correct(layout, scratch.file("capture", capture), "csv");
      case 3 -> correct(layout, scratch.file("capture", capture), "record");
      default -> LiveInputs.decode(new RecordFormat(layout, 1), capture);
    }
  }

  /** A layout that is accepted must serve to write records, and to read any bytes. */
  static void layout(byte[] bytes, Scratch scratch) throws IOException, StationFileException {
    RecordLayout layout = StationFiles.parse(() -> LayoutFile.read(scratch.file("layout", bytes)));
    try {
      LayoutNotes.warnings(layout).forEach(Refusals::remark);
      LayoutReview.outputWarnings(layout, false).forEach(Refusals::remark);
      layout.fields().forEach(LayoutReview::reach);
      Sample frame = new Sample().trueRangeM(9e5).trueElevationDeg(20);
      frame.timeNs(Timestamps.parseNs(DATE + "T12:00")).rangeM(9e5).elevationDeg(20).sensor(1);
      TextBuffer out = new TextBuffer(256);
      new RecordEncoder(layout).encode(frame, out);
      RecordFormat format = new RecordFormat(layout, 1);
      byte[] record = format.write(frame);
      out.add(record, 0, record.length).add(bytes, 0, Math.min(256, bytes.length));
      LiveInputs.decode(format, Arrays.copyOf(out.bytes(), out.length()));
    } catch (RuntimeException e) {
      throw new AssertionError("a layout that was accepted cannot be used", e);
    }
  }

  private static void inspect(RecordLayout layout, byte[] capture) throws IOException {
    PrintStream nowhere = new PrintStream(OutputStream.nullOutputStream(), false, UTF_8);
    Terminal terminal = new Terminal(new ByteArrayInputStream(capture), nowhere, nowhere);
    new Inspection(terminal, layout, 10).capture("-", DATE);
  }

  private static void correct(RecordLayout layout, Path capture, String to) throws IOException {
    CorrectionRun run = new CorrectionRun(CORRECT, ModelName.SINGLE_LAYER);
    run.files().correctRecords(capture.toString(), to, new RecordFile.Reading(layout, DATE));
    run.requireSound(to);
  }

  private static RecordLayout example(String name) {
    try {
      return LayoutFile.read(Path.of("src/test/resources/fuzz/layout/seed-" + name + ".toml"));
    } catch (StationFileException e) {
      throw new AssertionError(e);
    }
  }
}
