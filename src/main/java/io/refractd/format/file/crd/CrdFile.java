package io.refractd.format.file.crd;

import static io.refractd.support.text.MessageWording.quote;

import io.refractd.format.file.AsciiLines;
import io.refractd.format.file.RangeCorrector;
import io.refractd.format.file.RangeObservation;
import io.refractd.format.file.RecordTokens;
import io.refractd.format.file.Relay;
import io.refractd.format.file.RereadableInput;
import io.refractd.format.file.TrackingFile;
import io.refractd.sample.Sample;
import io.refractd.support.text.MessageWording;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Objects;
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
    correctAll(corrector, null);
  }

  @Override
  public void rewrite(RangeCorrector corrector, OutputStream out) throws IOException {
    CrdRewriter rewriter = new CrdRewriter(input, corrector);
    correctAll(corrector, rewriter);
    rewriter.write(out);
  }

  private void correctAll(RangeCorrector corrector, @Nullable CrdRewriter rewriter)
      throws IOException {
    try (Relay relay = new Relay(corrector, corrector.threads(), Relay.SAMPLES_AHEAD)) {
      String lastTag = "";
      RecordCursor cursor = new RecordCursor(input, relay);
      while (cursor.next()) {
        String tag = cursor.tag();
        if (cursor.isNoise()) {
          relay.complain(
              cursor.text().number(), "not a CRD record: " + quote(cursor.record().line()));
        } else if (!tag.isEmpty() && !tag.equals("00")) {
          lastTag = tag;
        }
        relay.post(step(cursor, corrector, rewriter));
      }
      if (lastTag.equals("H8")) {
        relay.warn(cursor.text().number(), "there is no H9 record; is the file cut off?");
      } else if (!lastTag.equals("H9")) {
        relay.complain(
            cursor.text().number(), "the file is cut off: it has no H8 or H9 record at its end");
      }
    }
  }

  /** Reads a record, and gives what is then to be done with it. */
  private static Runnable step(
      RecordCursor cursor, RangeCorrector corrector, @Nullable CrdRewriter rewriter) {
    String tag = cursor.tag();
    long line = cursor.text().number();
    Runnable pass = rewriter == null ? () -> {} : () -> rewriter.pass(tag);
    if (!cursor.isRange()) {
      return pass;
    }
    try {
      RangeObservation range = cursor.range();
      SessionHeader header = Objects.requireNonNull(cursor.session()).header;
      int legs = header.legs(cursor.record().integer(4));
      return () -> {
        Sample frame = corrector.correct(range);
        if (rewriter == null || (header.corrected() && Double.isNaN(frame.instrumentM()))) {
          pass.run();
        } else {
          rewriter.add(line, frame, header.version(), legs);
        }
      };
    } catch (IllegalArgumentException e) {
      String cause = MessageWording.cause(e);
      return () -> {
        corrector.reject(line, cause);
        pass.run();
      };
    }
  }
}
