package io.refractd.format.file.tdm;

import static io.refractd.support.text.MessageWording.quote;
import static java.lang.Double.NaN;

import io.refractd.format.file.AngleSeries;
import io.refractd.format.file.FileRemarks;
import io.refractd.format.file.RangeCorrector;
import io.refractd.format.file.RangeObservation;
import io.refractd.format.file.RereadableInput;
import io.refractd.format.file.TrackingFile;
import io.refractd.format.file.WeatherSeries;
import io.refractd.format.file.tdm.TdmSyntax.Entry;
import io.refractd.sample.QuantityValues;
import io.refractd.sample.Sample;
import io.refractd.support.text.Decimals;
import io.refractd.support.text.MessageWording;
import io.refractd.support.text.TimeScale;
import io.refractd.support.unit.Quantity;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A Tracking Data Message. It is written again in the syntax that it came in. */
public final class TdmFile implements TrackingFile {
  private static final MathContext MOST_DIGITS = new MathContext(16);

  private interface Visitor {
    void visit(Entry entry, Observable kind, SegmentSeries segment);
  }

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
    SiteWeather weather = new SiteWeather(() -> series, remarks);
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

    Set<SegmentSeries> unranged = new HashSet<>();
    visitRecords(
        message,
        TdmSyntax.open(input, null),
        corrector,
        (entry, kind, segment) -> {
          boolean counts = isSample(entry, corrector);
          RangeObservation paired =
              counts || kind == Observable.ANGLES
                  ? pair(message, entry, segment, counts ? corrector : null)
                  : null;
          if (paired != null && (counts || isAlone(entry, paired, corrector))) {
            corrector.correct(paired);
          } else if (paired != null
              && !corrector.anglesOnly()
              && !corrector.assumesRanges()
              && !paired.values().has(Quantity.RANGE)
              && unranged.add(segment)) {
            corrector.warn(
                entry.line(),
                "angles with no range get no row; --model berman-rockwell corrects angles alone,"
                    + " and so does --angles-alone");
          }
        });
  }

  /** One comment marks a whole segment as corrected, so all records are tried before writing. */
  @Override
  public void rewrite(RangeCorrector corrector, OutputStream out) throws IOException {
    MessageLookAhead message = lookAhead(corrector);
    visitRecords(
        message,
        TdmSyntax.open(input, null),
        corrector,
        (entry, kind, segment) -> {
          boolean counts = isSample(entry, corrector);
          RangeObservation paired = pair(message, entry, segment, counts ? corrector : null);
          if (paired == null) {
            segment.displaced.addUnreadable(entry, kind);
          } else if (kind.isRate()
              && paired.count().isRefused()
              && !segment.metadata.isCorrected(kind)) {
            // One bad rate must not keep the segment's others from being corrected.
            segment.displaced.addUnreadable(entry, kind);
            corrector.complain(
                entry.line(),
                "this rate is not corrected: its ranges contradict it, or the angles round it are"
                    + " wild, stuck or too sparse");
          } else {
            Sample frame =
                counts || isAlone(entry, paired, corrector)
                    ? corrector.correct(paired)
                    : corrector.recompute(paired);
            if (!segment.metadata.isCorrected(kind)) {
              boolean corrected = !Double.isNaN(shift(entry, segment, paired, frame));
              segment.outcome(kind).add(entry.line(), frame, corrected);
            }
          }
        });
    for (SegmentSeries segment : message.segments()) {
      for (Observable kind : Observable.values()) {
        segment.outcome(kind).report("this segment's " + kind + " records", corrector);
      }
    }
    message.reportLeftRefracted();
    TdmSyntax syntax = TdmSyntax.open(input, out);
    visitRecords(
        message,
        syntax,
        FileRemarks.IGNORED,
        (entry, kind, segment) -> {
          if (segment.outcome(kind).isWhole()) {
            RangeObservation paired = pair(message, entry, segment, null);
            double shift =
                paired == null ? NaN : shift(entry, segment, paired, corrector.recompute(paired));
            corrector.written();
            if (Double.isNaN(shift)) {
              syntax.remove();
              corrector.complain(entry.line(), "this record is written as a comment");
            } else {
              syntax.replace(shifted(entry.value(), shift, segment.metadata.unit(entry.key())));
            }
          }
        });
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
            input, setting, new SiteWeather(WeatherSeries::new, corrector), corrector);
    hasWeather = message.hasWeather();
    message.requireCorrectable(
        corrector.anglesOnly() || (corrector.assumesRanges() && !message.hasRanges()));
    return message;
  }

  private static void visitRecords(
      MessageLookAhead message, TdmSyntax syntax, FileRemarks remarks, Visitor visitor)
      throws IOException {
    int count = 0;
    SegmentSeries segment = null;
    for (Entry entry = syntax.next(); entry != null; entry = syntax.next()) {
      Observable kind = Observable.of(entry.key());
      if (entry.key().equals(TdmSyntax.META_START) && count < message.segments().size()) {
        segment = message.segments().get(count++);
        for (Observable corrected : Observable.values()) {
          if (segment.outcome(corrected).isWhole()) {
            syntax.comment(corrected.comment() + ": " + segment.outcome(corrected).note());
          }
        }
      } else if (entry.key().equals(TdmSyntax.DATA_STOP)) {
        segment = null;
      } else if (entry.key().equals(TdmSyntax.DATA_START) && segment != null) {
        SegmentSeries starting = segment;
        segment.displaced.texts(of -> starting.outcome(of).isWhole()).forEach(syntax::comment);
      } else if (segment != null && segment.displaced.isMisplacedComment(entry)) {
        syntax.remove();
      } else if (kind != null && segment != null) {
        visitor.visit(entry, kind, segment);
      } else if (kind != null) {
        remarks.complain(entry.line(), entry.key() + " is outside any segment");
      }
    }
  }

  /**
   * Joins a record with the range, angles, rate and weather at its epoch. If it cannot be read,
   * this tells {@code rejections} and returns null.
   */
  private static @Nullable RangeObservation pair(
      MessageLookAhead message,
      Entry entry,
      SegmentSeries segment,
      @Nullable RangeCorrector rejections) {
    try {
      SegmentMetadata metadata = segment.metadata;
      double value = metadata.standard(entry.key(), MessageLookAhead.number(entry));
      if (entry.key().equals("RANGE") && Quantity.RANGE.isImpossible(value)) {
        throw new IllegalArgumentException(Quantity.RANGE.complaint(value));
      }
      return pair(message, entry, segment, metadata.taiNs(entry.epoch()), value);
    } catch (IllegalArgumentException e) {
      if (rejections != null) {
        rejections.reject(entry.line(), MessageWording.cause(e));
      }
      return null;
    }
  }

  private static RangeObservation pair(
      MessageLookAhead message, Entry entry, SegmentSeries segment, long timeNs, double value) {
    Observable kind = Objects.requireNonNull(Observable.of(entry.key()));
    SegmentSeries ranging = segment;
    double rangeM = kind == Observable.RANGE ? value : segment.rangeM(timeNs);
    List<SegmentSeries> link = message.link(segment);
    for (int i = 0; kind != Observable.RANGE && Double.isNaN(rangeM) && i < link.size(); i++) {
      ranging = link.get(i);
      rangeM = ranging.rangeM(timeNs);
    }
    SegmentSeries aiming = segment;
    AngleSeries.Pointing pointing = segment.angles.at(timeNs, rangeM);
    for (int i = 0;
        kind != Observable.ANGLES && (pointing == null || pointing.isRough()) && i < link.size();
        i++) {
      AngleSeries.Pointing other = link.get(i).angles.at(timeNs, rangeM);
      if (other != null && (pointing == null || other.doubtDeg() < pointing.doubtDeg())) {
        aiming = link.get(i);
        pointing = other;
      }
    }
    SegmentRangeRates rates = kind.isRate() ? segment.rates(entry.key()) : segment.ratesAt(timeNs);
    // One flag marks both range and rate as corrected, so they are paired only if they agree in it.
    boolean corrected =
        kind.isRate()
            ? segment.metadata.isCorrected(kind)
            : ranging.metadata.isCorrected(Observable.RANGE);
    boolean alike = segment.metadata.isCorrected(Observable.DOPPLER) == corrected;
    double rateMps = kind == Observable.DOPPLER ? value : alike ? rates.rateMps(timeNs) : NaN;
    boolean refused = rates.isContradicted(timeNs, rateMps, ranging.rangesM);
    if (kind == Observable.FREQUENCY) {
      // What the air adds to a rate depends only weakly on the rate, so the ranges' own serves.
      rateMps = Double.isNaN(value) ? NaN : ranging.rangeSlopeMps(timeNs);
      refused = false;
    }
    if (!Double.isNaN(rateMps) && pointing != null && !Double.isNaN(pointing.elevationRateDps())) {
      double lineDps = pointing.elevationRateDps();
      pointing =
          pointing.withRate(
              rates.elevationRateDps(timeNs, aiming.angles, ranging.rangesM, lineDps));
      refused |= !corrected && Double.isNaN(pointing.elevationRateDps());
    }
    boolean doubted =
        Stream.of(segment, ranging, aiming).anyMatch(used -> used.metadata.isDegraded())
            || message.hasDegradedWeather()
            || (kind == Observable.RANGE && segment.metadata.holdsDelays());
    RangeObservation.Count count = rates.count();
    QuantityValues values =
        new QuantityValues().set(Quantity.RANGE, rangeM).set(Quantity.RANGE_RATE, rateMps);
    ranging.carrier.tune(values, link);
    return new RangeObservation(
            entry.line(),
            segment.station,
            segment.target,
            values.timeNs(TimeScale.TAI.toPosixNs(timeNs)),
            segment.metadata.toTargetNs(RangeObservation.legNs(rangeM)),
            (corrected ? Sample.RANGE_IS_CORRECTED : 0) | (doubted ? Sample.DOUBTED : 0),
            null,
            message.fillWeather(values, segment),
            segment.metadata.obstacle(entry.key()),
            segment.metadata.isLight(),
            new RangeObservation.Count(
                count.seconds(),
                count.afterS(),
                refused,
                rates.elevationRateSigmaDps(timeNs, aiming.angles)),
            RangeObservation.isLeapSecond(timeNs),
            "")
        .pointed(pointing);
  }

  /** What to add to a record, in our units; NaN if that is not known. */
  private static double shift(
      Entry entry, SegmentSeries segment, RangeObservation paired, Sample frame) {
    String key = entry.key();
    AngleSeries.Pointing pointing = paired.pointing();
    double rateShiftMps = frame.trueRangeRateMps() - frame.rangeRateMps();
    if (Observable.of(key) == Observable.FREQUENCY) {
      return -rateShiftMps * segment.metadata.hertzPerMps(key, Decimals.parse(entry.value()));
    }
    if (Observable.of(key) != Observable.ANGLES) {
      return key.equals("RANGE") ? frame.trueRangeM() - frame.rangeM() : rateShiftMps;
    }
    if (pointing == null || Double.isNaN(frame.trueElevationDeg())) {
      return NaN;
    }
    double trueDeg = pointing.elevationDeg() + frame.trueElevationDeg() - frame.elevationDeg();
    return key.equals("ANGLE_1")
        ? pointing.mount().firstShiftDeg(pointing.firstDeg(), pointing.secondDeg(), trueDeg)
        : pointing.mount().secondShiftDeg(pointing.firstDeg(), pointing.secondDeg(), trueDeg);
  }

  /** Shifts the file's own value in decimal, so a calibration still to be added stays valid. */
  private static String shifted(String value, double shift, double unit) {
    if (shift == 0) {
      return value;
    }
    BigDecimal old = BigDecimal.valueOf(Decimals.parse(value));
    int decimals = Math.max(old.scale(), unit > 1e6 ? 15 : 9);
    return old.add(BigDecimal.valueOf(shift / unit))
        .setScale(decimals, RoundingMode.HALF_EVEN)
        .round(MOST_DIGITS)
        .toPlainString();
  }
}
