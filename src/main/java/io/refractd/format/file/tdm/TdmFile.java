package io.refractd.format.file.tdm;

import static io.refractd.support.text.MessageWording.quote;

import io.refractd.format.file.FileRemarks;
import io.refractd.format.file.RangeCorrector;
import io.refractd.format.file.RangeObservation;
import io.refractd.format.file.RereadableInput;
import io.refractd.format.file.TrackingFile;
import io.refractd.format.file.WeatherSeries;
import io.refractd.sample.Sample;
import io.refractd.support.unit.Quantity;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A Tracking Data Message. It is written again in the syntax that it came in. */
public final class TdmFile implements TrackingFile {

  private final RereadableInput input;
  private final @Nullable TdmRange setting;
  private boolean hasWeather;

  public TdmFile(RereadableInput input, @Nullable TdmRange setting) {
    this.input = input;
    this.setting = setting;
  }

  /** Adds a message's weather to a series. Weather from more than one place is an error. */
  public static void readWeather(RereadableInput input, WeatherSeries series, FileRemarks remarks)
      throws IOException {
    SiteWeather weather = new SiteWeather(() -> series, remarks, input.scratch());
    new MessageLookAhead(input, null, weather, remarks);
    Set<String> stations = weather.places();
    if (stations.size() > 1) {
      throw new IllegalArgumentException(
          "it has the weather of several places, "
              + quote(String.join(", ", stations))
              + "; keep one");
    }
  }

  @Override
  public boolean hasWeather() {
    return hasWeather;
  }

  @Override
  public void read(RangeCorrector corrector) throws IOException {
    MessageLookAhead message = lookAhead(corrector);
    RecordPairing pairing = new RecordPairing(message);
    Set<SegmentSeries> unranged = new HashSet<>();
    EntryCursor cursor = new EntryCursor(message, TdmSyntax.open(input, null));
    for (Entry entry = cursor.next(); entry != null; entry = cursor.next()) {
      Observable kind = cursor.kind();
      SegmentSeries segment = cursor.segment();
      complainIfOutside(entry, cursor, corrector);
      boolean counts = isSample(entry, corrector);
      if (kind == null || segment == null || !(counts || kind == Observable.ANGLES)) {
        continue;
      }
      RangeObservation paired = pairing.pair(entry, kind, segment, counts ? corrector : null);
      if (paired != null && (counts || isAlone(entry, paired, corrector))) {
        corrector.correct(paired);
      } else if (paired != null
          && !paired.values().has(Quantity.RANGE)
          && !corrector.anglesOnly()
          && !corrector.assumesRanges()
          && unranged.add(segment)) {
        corrector.warn(
            entry.line(),
            "angles with no range get no row; --model berman-rockwell corrects angles alone,"
                + " and so does --angles-alone");
      }
    }
  }

  @Override
  public void rewrite(RangeCorrector corrector, OutputStream out) throws IOException {
    MessageLookAhead message = lookAhead(corrector);
    RecordPairing pairing = new RecordPairing(message);
    TdmRewriter rewriter = new TdmRewriter(input, message, corrector);
    EntryCursor cursor = new EntryCursor(message, TdmSyntax.open(input, null));
    for (Entry entry = cursor.next(); entry != null; entry = cursor.next()) {
      Observable kind = cursor.kind();
      SegmentSeries segment = cursor.segment();
      complainIfOutside(entry, cursor, corrector);
      if (kind == null) {
        rewriter.hoistIn(cursor.isMisplacedComment() ? segment : null);
        continue;
      }
      boolean counts = isSample(entry, corrector);
      RangeObservation paired =
          segment == null ? null : pairing.pair(entry, kind, segment, counts ? corrector : null);
      if (segment == null || paired == null) {
        rewriter.skip(segment);
      } else if (kind.isRate()
          && paired.count().isRefused()
          && !segment.metadata.isCorrected(kind)) {
        // One bad rate must not keep the segment's others from being corrected.
        rewriter.skip(segment);
        corrector.complain(
            entry.line(),
            "this rate is not corrected: its ranges contradict it, or the angles round it are"
                + " wild, stuck or too sparse");
      } else {
        Sample frame =
            counts || isAlone(entry, paired, corrector)
                ? corrector.correct(paired)
                : corrector.recompute(paired);
        rewriter.add(entry, kind, segment, paired, frame);
      }
    }
    rewriter.write(out);
  }

  /** Whether a record counts as a sample: a range does, or an elevation if no range is needed. */
  private static boolean isSample(Entry entry, RangeCorrector corrector) {
    return entry.key().equals(corrector.anglesOnly() ? "ANGLE_2" : "RANGE");
  }

  private static boolean isAlone(Entry entry, RangeObservation paired, RangeCorrector corrector) {
    return entry.key().equals("ANGLE_2")
        && !paired.values().has(Quantity.RANGE)
        && corrector.assumesRanges();
  }

  private MessageLookAhead lookAhead(RangeCorrector corrector) throws IOException {
    MessageLookAhead message =
        new MessageLookAhead(
            input,
            setting,
            new SiteWeather(WeatherSeries::new, corrector, input.scratch()),
            corrector);
    hasWeather = message.hasWeather();
    message.requireCorrectable(
        corrector.anglesOnly() || (corrector.assumesRanges() && !message.hasRanges()));
    return message;
  }

  private static void complainIfOutside(Entry entry, EntryCursor cursor, FileRemarks remarks) {
    if (cursor.kind() != null && cursor.segment() == null) {
      remarks.complain(entry.line(), entry.key() + " is outside any segment");
    }
  }
}
