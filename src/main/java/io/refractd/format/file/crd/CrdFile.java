package io.refractd.format.file.crd;

import static java.lang.Double.NaN;

import io.refractd.format.file.Corrections;
import io.refractd.format.file.Input;
import io.refractd.format.file.Observation;
import io.refractd.format.file.Outcome;
import io.refractd.format.file.Remarks;
import io.refractd.format.file.TextInput;
import io.refractd.format.file.Tokens;
import io.refractd.format.file.TrackingFile;
import io.refractd.sample.frame.Corrected;
import io.refractd.sample.frame.Measurement;
import io.refractd.support.text.Words;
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

  private final Input input;

  public CrdFile(Input input) {
    this.input = input;
  }

  @Override
  public boolean hasWeather() {
    try {
      TextInput text = input.text();
      String line = text.next();
      while (line != null && !new Tokens(line).tag().equals("20")) {
        line = text.next();
      }
      return line != null;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void read(Corrections corrections) throws IOException {
    correctAll(corrections);
  }

  /** One flag speaks for a whole session, so its ranges are all tried before any is written. */
  @Override
  public void rewrite(Corrections corrections, OutputStream out) throws IOException {
    Map<Integer, Outcome> outcomes = correctAll(corrections);
    outcomes.values().forEach(outcome -> outcome.report("this session's ranges", corrections));
    Supplements supplements = new Supplements(input);
    boolean warned = false;
    for (Walk walk = new Walk(input, Remarks.IGNORED); walk.next(); ) {
      Session session = walk.session();
      Outcome outcome = outcomes.get(walk.sessionNumber());
      TextInput text = walk.text();
      corrections.written();
      if (session == null || outcome == null || !outcome.isWhole()) {
        text.write(walk.record().line(), out);
      } else if (walk.tag().equals("H4")) {
        String width = "%" + walk.record().text(Header.CORRECTED_FIELD).length() + "s";
        text.write(
            walk.record().with(Header.CORRECTED_FIELD, String.format(Locale.ROOT, width, "1")),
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
  private Map<Integer, Outcome> correctAll(Corrections corrections) throws IOException {
    Map<Integer, Outcome> outcomes = new TreeMap<>();
    String lastTag = "";
    Walk walk = new Walk(input, corrections);
    while (walk.next()) {
      long line = walk.text().number();
      lastTag =
          walk.tag().isEmpty() || walk.tag().equals("00") || walk.isNoise() ? lastTag : walk.tag();
      if (walk.isNoise()) {
        corrections.complain(line, "not a CRD record: " + Words.quote(walk.record().line()));
      }
      Observation range =
          walk.isRange() ? range(walk, cause -> corrections.reject(line, cause)) : null;
      if (range != null) {
        Corrected frame = corrections.correct(range);
        if ((range.state() & Measurement.RANGE_IS_CORRECTED) == 0) {
          outcomes
              .computeIfAbsent(walk.sessionNumber(), unused -> new Outcome())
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

  private static @Nullable Observation range(Walk walk, Consumer<String> rejection) {
    try {
      return walk.range();
    } catch (IllegalArgumentException e) {
      rejection.accept(Words.cause(e));
      return null;
    }
  }

  private static void writeRange(
      Walk walk,
      Session session,
      Corrections corrections,
      Supplements supplements,
      OutputStream out)
      throws IOException {
    Tokens record = walk.record();
    Observation range = range(walk, cause -> {});
    Corrected frame = range == null ? null : corrections.recompute(range);
    double delayPs = frame == null ? NaN : Session.picoseconds(frame.rangeM() - frame.trueRangeM());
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
