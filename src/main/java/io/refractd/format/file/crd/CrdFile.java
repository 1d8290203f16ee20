package io.refractd.format.file.crd;

import static io.refractd.support.text.MessageWording.quote;

import io.refractd.format.file.AsciiLines;
import io.refractd.format.file.RangeCorrector;
import io.refractd.format.file.RangeObservation;
import io.refractd.format.file.RecordTokens;
import io.refractd.format.file.RereadableInput;
import io.refractd.format.file.TrackingFile;
import io.refractd.sample.Sample;
import io.refractd.support.text.MessageWording;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Reads and rewrites a CRD file of full-rate, sampled or normal-point ranges, as a stream. */
public record CrdFile(RereadableInput input) implements TrackingFile {

  @Override
  public boolean hasWeather() {
    try {
      AsciiLines text = input.text();
      String line = text.next();
      while (line != null && !new RecordTokens(line).tag().equals("20")) {
        line = text.next();
      }
      return line != null;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void read(RangeCorrector corrector) throws IOException {
    correctAll(corrector, (cursor, frame) -> {});
  }

  @Override
  public void rewrite(RangeCorrector corrector, OutputStream out) throws IOException {
    CrdRewriter rewriter = new CrdRewriter(input, corrector);
    correctAll(corrector, rewriter::see);
    rewriter.write(out);
  }

  /** Passes on each record, with its result if it is a range that could be read. */
  private void correctAll(
      RangeCorrector corrector, BiConsumer<RecordCursor, @Nullable Sample> results)
      throws IOException {
    String lastTag = "";
    RecordCursor cursor = new RecordCursor(input, corrector);
    while (cursor.next()) {
      long line = cursor.text().number();
      if (cursor.isNoise()) {
        corrector.complain(line, "not a CRD record: " + quote(cursor.record().line()));
      } else if (!cursor.tag().isEmpty() && !cursor.tag().equals("00")) {
        lastTag = cursor.tag();
      }
      RangeObservation range = cursor.isRange() ? range(cursor, corrector) : null;
      results.accept(cursor, range == null ? null : corrector.correct(range));
    }
    if (lastTag.equals("H8")) {
      corrector.warn(cursor.text().number(), "there is no H9 record; is the file cut off?");
    } else if (!lastTag.equals("H9")) {
      corrector.complain(
          cursor.text().number(), "the file is cut off: it has no H8 or H9 record at its end");
    }
  }

  private static @Nullable RangeObservation range(RecordCursor cursor, RangeCorrector corrector) {
    try {
      return cursor.range();
    } catch (IllegalArgumentException e) {
      corrector.reject(cursor.text().number(), MessageWording.cause(e));
      return null;
    }
  }
}
