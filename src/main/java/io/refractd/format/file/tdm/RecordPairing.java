package io.refractd.format.file.tdm;

import static java.lang.Double.NaN;

import io.refractd.format.file.AngleSeries;
import io.refractd.format.file.RangeObservation;
import io.refractd.sample.QuantityValues;
import io.refractd.sample.Sample;
import io.refractd.support.text.DayTime;
import io.refractd.support.text.TimeScale;
import io.refractd.support.unit.Quantity;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Joins each record with the range, angles, rate and weather at its epoch. */
final class RecordPairing {
  /** No segment lends a range or an angle to a time this far beyond its records. */
  private static final long REACH_NS = 600 * DayTime.NS_PER_S;

  private final MessageLookAhead message;

  // The segments of one's link that may have something for a time near this one.
  private @Nullable SegmentSeries linked;
  private List<SegmentSeries> link = List.of();
  private List<SegmentSeries> near = List.of();
  private long nearNs;

  /** The last record's result, if all of it came from that record's own segment. */
  private @Nullable RangeObservation own;

  private long ownNs;
  private @Nullable SegmentRangeRates ownRates;

  RecordPairing(MessageLookAhead message) {
    this.message = message;
  }

  /** Throws {@link IllegalArgumentException} if the record cannot be read. */
  RangeObservation pair(TdmEntry entry, Observable kind, SegmentSeries segment) {
    SegmentMetadata.Meaning meaning = segment.metadata.meaning(entry.key());
    double value = meaning.standard(entry.number());
    if (kind == Observable.RANGE && Quantity.RANGE.isImpossible(value)) {
      throw new IllegalArgumentException(Quantity.RANGE.complaint(value));
    }
    long timeNs = segment.metadata.taiNs(entry);
    moveTo(segment, timeNs);
    return own != null
            && meaning.obstacle() == null
            && timeNs == ownNs
            && repeats(own, entry, kind, segment, value)
        ? own.atLine(entry.line())
        : pair(entry, kind, segment, timeNs, value);
  }

  private void moveTo(SegmentSeries segment, long timeNs) {
    if (!segment.equals(linked) || Math.abs(timeNs - nearNs) > REACH_NS) {
      linked = segment;
      link = message.link(segment);
      near =
          link.stream()
              .filter(one -> one.overlaps(timeNs - 2 * REACH_NS, timeNs + 2 * REACH_NS))
              .toList();
      nearNs = timeNs;
      own = null;
    }
  }

  /** Whether a record would pair as the last did, as the four of one sample mostly do. */
  private boolean repeats(
      RangeObservation last, TdmEntry entry, Observable kind, SegmentSeries segment, double value) {
    return switch (kind) {
      case RANGE -> value == last.values().get(Quantity.RANGE) && !segment.metadata.holdsDelays();
      case ANGLES -> true;
      case DOPPLER ->
          value == last.values().get(Quantity.RANGE_RATE)
              && segment.rates(entry.key()).equals(ownRates)
              && segment.metadata.calibrationState(kind)
                  == segment.metadata.calibrationState(Observable.RANGE)
              && segment.metadata.isCorrected(kind)
                  == segment.metadata.isCorrected(Observable.RANGE);
      case FREQUENCY -> false;
    };
  }

  private RangeObservation pair(
      TdmEntry entry, Observable kind, SegmentSeries segment, long timeNs, double value) {
    SegmentSeries ranging = segment;
    double rangeM = kind == Observable.RANGE ? value : segment.rangeM(timeNs);
    for (int i = 0; kind != Observable.RANGE && Double.isNaN(rangeM) && i < near.size(); i++) {
      rangeM = near.get(i).rangeM(timeNs);
      ranging = Double.isNaN(rangeM) ? link.get(link.size() - 1) : near.get(i);
    }
    SegmentSeries aiming = segment;
    AngleSeries.Pointing pointing = segment.angles.at(timeNs, rangeM);
    for (int i = 0;
        kind != Observable.ANGLES && (pointing == null || pointing.isRough()) && i < near.size();
        i++) {
      AngleSeries.Pointing other = near.get(i).angles.at(timeNs, rangeM);
      if (other != null && (pointing == null || other.doubtDeg() < pointing.doubtDeg())) {
        aiming = near.get(i);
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
        segment.metadata.isDegraded()
            || ranging.metadata.isDegraded()
            || aiming.metadata.isDegraded()
            || message.hasDegradedWeather()
            || (kind == Observable.RANGE && segment.metadata.holdsDelays());
    RangeObservation.Count count = rates.count();
    QuantityValues values =
        new QuantityValues().set(Quantity.RANGE, rangeM).set(Quantity.RANGE_RATE, rateMps);
    ranging.carrier.tune(values, link);
    String obstacle = segment.metadata.meaning(entry.key()).obstacle();
    RangeObservation paired =
        new RangeObservation(
                entry.line(),
                segment.station,
                segment.target,
                values.timeNs(TimeScale.TAI.toPosixNs(timeNs)),
                segment.metadata.toTargetNs(RangeObservation.legNs(rangeM)),
                (corrected ? Sample.RANGE_IS_CORRECTED : 0)
                    | (doubted ? Sample.DOUBTED : 0)
                    | calibrationState(kind, kind.isRate() ? segment : ranging, aiming),
                null,
                message.fillWeather(values, segment),
                obstacle,
                segment.metadata.isLight(),
                new RangeObservation.Count(
                    count.seconds(),
                    count.afterS(),
                    refused,
                    rates.elevationRateSigmaDps(timeNs, aiming.angles)),
                RangeObservation.isLeapSecond(timeNs),
                "")
            .pointed(pointing);

    boolean isOwn = obstacle == null && ranging.equals(segment) && aiming.equals(segment);
    own = isOwn && isRepeatable(paired, kind, segment, timeNs) ? paired : null;
    ownNs = timeNs;
    ownRates = rates;
    return paired;
  }

  private static int calibrationState(
      Observable kind, SegmentSeries ranging, SegmentSeries aiming) {
    return ranging.metadata.calibrationState(kind.isRate() ? kind : Observable.RANGE)
        | aiming.metadata.calibrationState(Observable.ANGLES);
  }

  /** Whether the angles at the same epoch would pair alike, with nothing from other segments. */
  private static boolean isRepeatable(
      RangeObservation paired, Observable kind, SegmentSeries segment, long timeNs) {
    return paired.pointing() != null
        && !paired.rough()
        && (kind == Observable.ANGLES
            || (kind == Observable.RANGE
                && !segment.metadata.holdsDelays()
                && paired.values().get(Quantity.RANGE) == segment.rangesM.at(timeNs)));
  }
}
