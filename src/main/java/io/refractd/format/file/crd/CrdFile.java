package io.refractd.format.file.crd;

import static java.lang.Double.NaN;

import io.refractd.format.file.AsciiLines;
import io.refractd.format.file.FileRemarks;
import io.refractd.format.file.GroupOutcome;
import io.refractd.format.file.RangeCorrector;
import io.refractd.format.file.RangeObservation;
import io.refractd.format.file.RecordTokens;
import io.refractd.format.file.RereadableInput;
import io.refractd.format.file.TrackingFile;
import io.refractd.sample.frame.CorrectedFrame;
import io.refractd.sample.frame.Measurement;
import io.refractd.support.text.MessageWording;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Full-rate, sampled and normal-point ranges, streamed. */
public final class CrdFile implements TrackingFile {
  private static final int PICOSECOND_DECIMALS = 12;
  private static final int LONGEST_COMMENT_CHARS = 80;

  private final RereadableInput input;

  public CrdFile(RereadableInput input) {
    this.input = input;
  }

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
  public void read(RangeCorrector corrections) throws IOException {
    correctAll(corrections);
  }

  /** One flag speaks for a whole session, so its ranges are all tried before any is written. */
  @Override
  public void rewrite(RangeCorrector corrections, OutputStream out) throws IOException {
    Map<Integer, GroupOutcome> outcomes = correctAll(corrections);
    outcomes.values().forEach(outcome -> outcome.report("this session's ranges", corrections));
    RangeSupplementWriter supplements = new RangeSupplementWriter(input);
    boolean warned = false;
    for (RecordPass walk = new RecordPass(input, FileRemarks.IGNORED); walk.next(); ) {
      CrdSession session = walk.session();
      GroupOutcome outcome = outcomes.get(walk.sessionNumber());
      AsciiLines text = walk.text();
      corrections.written();
      if (session == null || outcome == null || !outcome.isWhole()) {
        text.write(walk.record().line(), out);
      } else if (walk.tag().equals("H4")) {
        String width = "%" + walk.record().text(SessionHeader.CORRECTED_FIELD).length() + "s";
        text.write(
            walk.record()
                .with(SessionHeader.CORRECTED_FIELD, String.format(Locale.ROOT, width, "1")),
            out);
        String comment = "00 refractd: " + outcome.note();
        text.write(comment.substring(0, Math.min(comment.length(), LONGEST_COMMENT_CHARS)), out);
      } else if (walk.isRange()) {
        if (walk.tag().equals("11") && !warned) {
          warned = true;
          corrections.warn(
              text.number(),
              "normal points sent to the ILRS must stay uncorrected; keep the original");
        }
        writeRange(walk, session, corrections, supplements, out);
      } else if (!walk.tag().equals("12")) {
        text.write(walk.record().line(), out);
      }
    }
  }

  /** Gives the outcome of each session that was not corrected before, by its number. */
  private Map<Integer, GroupOutcome> correctAll(RangeCorrector corrections) throws IOException {
    Map<Integer, GroupOutcome> outcomes = new TreeMap<>();
    String lastTag = "";
    RecordPass walk = new RecordPass(input, corrections);
    while (walk.next()) {
      long line = walk.text().number();
      lastTag =
          walk.tag().isEmpty() || walk.tag().equals("00") || walk.isNoise() ? lastTag : walk.tag();
      if (walk.isNoise()) {
        corrections.complain(
            line, "not a CRD record: " + MessageWording.quote(walk.record().line()));
      }
      RangeObservation range =
          walk.isRange() ? range(walk, cause -> corrections.reject(line, cause)) : null;
      if (range != null) {
        CorrectedFrame frame = corrections.correct(range);
        if ((range.state() & Measurement.RANGE_IS_CORRECTED) == 0) {
          outcomes
              .computeIfAbsent(walk.sessionNumber(), unused -> new GroupOutcome())
              .add(line, frame, !Double.isNaN(frame.trueRangeM()));
        }
      }
    }
    if (lastTag.equals("H8")) {
      corrections.warn(walk.text().number(), "there is no H9 record; is the file cut off?");
    } else if (!lastTag.equals("H9")) {
      corrections.complain(
          walk.text().number(), "the file is cut off: it has no H8 or H9 record at its end");
    }
    return outcomes;
  }

  private static @Nullable RangeObservation range(RecordPass walk, Consumer<String> rejection) {
    try {
      return walk.range();
    } catch (IllegalArgumentException e) {
      rejection.accept(MessageWording.cause(e));
      return null;
    }
  }

  private static void writeRange(
      RecordPass walk,
      CrdSession session,
      RangeCorrector corrections,
      RangeSupplementWriter supplements,
      OutputStream out)
      throws IOException {
    RecordTokens record = walk.record();
    RangeObservation range = range(walk, cause -> {});
    CorrectedFrame frame = range == null ? null : corrections.recompute(range);
    double delayPs =
        frame == null ? NaN : CrdSession.picoseconds(frame.rangeM() - frame.trueRangeM());
    if (range == null || Double.isNaN(delayPs)) {
      // Kept, but not where another reader could take it for a corrected range.
      walk.text().write("00 " + record.line(), out);
      corrections.complain(walk.text().number(), "this range is written as a comment");
      return;
    }
    BigDecimal flightS = new BigDecimal(record.text(2));
    BigDecimal delayS =
        BigDecimal.valueOf(
            Math.round(1000 * delayPs * session.header().legs(record.integer(4))), 15);
    int decimals = Math.max(PICOSECOND_DECIMALS, flightS.scale());
    walk.text()
        .write(
            record.with(
                2,
                flightS
                    .subtract(delayS)
                    .setScale(decimals, RoundingMode.HALF_EVEN)
                    .toPlainString()),
            out);
    walk.text().write(supplements.record(walk, session, range.timeNs(), delayPs), out);
  }
}
