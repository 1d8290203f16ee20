package io.refractd.format.file.crd;

import static io.refractd.support.text.MessageWording.quote;
import static java.lang.Double.NaN;

import io.refractd.format.file.AsciiLines;
import io.refractd.format.file.FileRemarks;
import io.refractd.format.file.GroupOutcome;
import io.refractd.format.file.RangeCorrector;
import io.refractd.format.file.RangeObservation;
import io.refractd.format.file.RecordTokens;
import io.refractd.format.file.RereadableInput;
import io.refractd.format.file.TrackingFile;
import io.refractd.sample.Sample;
import io.refractd.support.text.MessageWording;
import io.refractd.support.unit.Unit;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads and rewrites a CRD file of full-rate, sampled or normal-point ranges, as a stream. */
public record CrdFile(RereadableInput input) implements TrackingFile {
  private static final int PICOSECOND_DECIMALS = 12;
  private static final int LONGEST_COMMENT_CHARS = 80;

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
    correctAll(corrector);
  }

  /** One flag marks a whole session as corrected, so every range is tried before any is written. */
  @Override
  public void rewrite(RangeCorrector corrector, OutputStream out) throws IOException {
    Map<Integer, GroupOutcome> outcomes = correctAll(corrector);
    outcomes.values().forEach(outcome -> outcome.report("this session's ranges", corrector));
    RangeSupplementWriter supplements = new RangeSupplementWriter(input);
    boolean warned = false;
    for (RecordCursor cursor = new RecordCursor(input, FileRemarks.IGNORED); cursor.next(); ) {
      CrdSession session = cursor.session();
      GroupOutcome outcome = outcomes.get(cursor.sessionNumber());
      AsciiLines text = cursor.text();
      corrector.written();
      if (session == null || outcome == null || !outcome.isWhole()) {
        text.write(cursor.record().line(), out);
      } else if (cursor.tag().equals("H4")) {
        text.write(SessionHeader.markedCorrected(cursor.record()), out);
        String comment = "00 refractd: " + outcome.note();
        text.write(comment.substring(0, Math.min(comment.length(), LONGEST_COMMENT_CHARS)), out);
      } else if (cursor.isRange()) {
        if (cursor.tag().equals("11") && !warned) {
          warned = true;
          corrector.warn(
              text.number(),
              "normal points sent to the ILRS must stay uncorrected; keep the original");
        }
        writeRange(cursor, session, corrector, supplements, out);
      } else if (!cursor.tag().equals("12")) {
        text.write(cursor.record().line(), out);
      }
    }
  }

  /** Gives the outcome of each session that was not corrected before, by its number. */
  private Map<Integer, GroupOutcome> correctAll(RangeCorrector corrector) throws IOException {
    Map<Integer, GroupOutcome> outcomes = new TreeMap<>();
    String lastTag = "";
    RecordCursor cursor = new RecordCursor(input, corrector);
    while (cursor.next()) {
      long line = cursor.text().number();
      if (cursor.isNoise()) {
        corrector.complain(line, "not a CRD record: " + quote(cursor.record().line()));
      } else if (!cursor.tag().isEmpty() && !cursor.tag().equals("00")) {
        lastTag = cursor.tag();
      }
      RangeObservation range =
          cursor.isRange() ? range(cursor, cause -> corrector.reject(line, cause)) : null;
      if (range != null) {
        Sample frame = corrector.correct(range);
        if ((range.state() & Sample.RANGE_IS_CORRECTED) == 0) {
          outcomes
              .computeIfAbsent(cursor.sessionNumber(), unused -> new GroupOutcome())
              .add(line, frame, !Double.isNaN(frame.trueRangeM()));
        }
      }
    }
    if (lastTag.equals("H8")) {
      corrector.warn(cursor.text().number(), "there is no H9 record; is the file cut off?");
    } else if (!lastTag.equals("H9")) {
      corrector.complain(
          cursor.text().number(), "the file is cut off: it has no H8 or H9 record at its end");
    }
    return outcomes;
  }

  private static @Nullable RangeObservation range(RecordCursor cursor, Consumer<String> rejection) {
    try {
      return cursor.range();
    } catch (IllegalArgumentException e) {
      rejection.accept(MessageWording.cause(e));
      return null;
    }
  }

  private static void writeRange(
      RecordCursor cursor,
      CrdSession session,
      RangeCorrector corrector,
      RangeSupplementWriter supplements,
      OutputStream out)
      throws IOException {
    RecordTokens record = cursor.record();
    RangeObservation range = range(cursor, cause -> {});
    Sample frame = range == null ? null : corrector.recompute(range);
    double delayPs =
        frame == null ? NaN : (frame.rangeM() - frame.trueRangeM()) / Unit.LIGHT_MPS * 1e12;
    if (range == null || Double.isNaN(delayPs)) {
      // The range is kept as a comment, so that no reader takes it for a corrected one.
      cursor.text().write("00 " + record.line(), out);
      corrector.complain(cursor.text().number(), "this range is written as a comment");
      return;
    }
    BigDecimal flightS = new BigDecimal(record.text(2));
    BigDecimal delayS =
        BigDecimal.valueOf(Math.round(1000 * delayPs * session.header.legs(record.integer(4))), 15);
    int decimals = Math.max(PICOSECOND_DECIMALS, flightS.scale());
    BigDecimal trueS = flightS.subtract(delayS).setScale(decimals, RoundingMode.HALF_EVEN);
    cursor.text().write(record.with(2, trueS.toPlainString()), out);
    cursor.text().write(supplements.record(cursor, session, delayPs), out);
  }
}
