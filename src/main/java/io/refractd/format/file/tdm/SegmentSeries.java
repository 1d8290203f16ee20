package io.refractd.format.file.tdm;

import static java.lang.Double.NaN;

import io.refractd.format.file.AngleSeries;
import io.refractd.format.file.GroupOutcome;
import io.refractd.format.file.RangeObservation;
import io.refractd.format.file.ScratchFile;
import io.refractd.format.file.TimeSeries;
import io.refractd.sample.track.AntennaMount;
import io.refractd.support.text.DayTime;
import io.refractd.support.unit.Quantity;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * A segment's ranges, angles and rates over time, for pairing records that are not neighbours.
 * Times are TAI.
 */
final class SegmentSeries {
  /** An elevation's correction depends only weakly on the range, so a near one serves. */
  private static final double FARTHEST_RANGE_S = 60;

  final SegmentMetadata metadata;
  final String station;
  final String target;

  /** The station as {@link MessageLookAhead#name} spells it. */
  final String place;

  final TimeSeries rangesM;
  private final Map<String, SegmentRangeRates> rates = new HashMap<>();
  final AngleSeries angles;
  final SegmentCarrier carrier;
  private final ScratchFile scratch;
  private final Map<Observable, GroupOutcome> outcomes = new EnumMap<>(Observable.class);

  private long firstNs = Long.MAX_VALUE;
  private long lastNs = Long.MIN_VALUE;

  SegmentSeries(SegmentMetadata metadata, ScratchFile scratch) {
    this.scratch = scratch;
    rangesM = new TimeSeries(scratch);
    this.metadata = metadata;
    carrier = new SegmentCarrier(metadata);
    station = metadata.station();
    target = metadata.target();
    place = MessageLookAhead.name(station);

    angles =
        new AngleSeries(
            Objects.requireNonNullElse(metadata.mount(), AntennaMount.AZ_EL),
            metadata.isCorrected(Observable.ANGLES)
                ? AngleSeries.Refraction.REMOVED
                : AngleSeries.Refraction.INCLUDED,
            scratch);
  }

  GroupOutcome outcome(Observable kind) {
    return outcomes.computeIfAbsent(kind, unused -> new GroupOutcome());
  }

  /** Adds a record's value, in our units. */
  void add(String key, long timeNs, double value) {
    firstNs = Math.min(firstNs, timeNs);
    lastNs = Math.max(lastNs, timeNs);
    switch (key) {
      case "RANGE" -> rangesM.add(timeNs, Quantity.RANGE.isImpossible(value) ? NaN : value);
      case "ANGLE_1" -> angles.add(timeNs, value, NaN);
      case "ANGLE_2" -> angles.add(timeNs, NaN, value);
      case SegmentMetadata.INSTANTANEOUS, SegmentMetadata.INTEGRATED ->
          rates(key).add(timeNs, Quantity.RANGE_RATE.isImpossible(value) ? NaN : value);
      default -> rates(key).add(timeNs, value);
    }
  }

  /** Whether its records begin before a stretch of time ends, and end after it begins. */
  boolean overlaps(long fromNs, long toNs) {
    return firstNs <= toNs && lastNs >= fromNs;
  }

  /** The range at about this time, or NaN. */
  double rangeM(long timeNs) {
    TimeSeries.Span span = rangesM.around(timeNs);
    return span != null && span.distanceS() <= FARTHEST_RANGE_S ? span.value() : NaN;
  }

  /** The slope of the ranges at about this time, or 0 if they show none that can be real. */
  double rangeSlopeMps(long timeNs) {
    TimeSeries.Span span = rangesM.around(timeNs);
    double slopeMps =
        span == null
            ? NaN
            : (span.second() - span.first())
                / (span.secondNs() - span.firstNs())
                * DayTime.NS_PER_S;
    return Double.isNaN(slopeMps) || Quantity.RANGE_RATE.isImpossible(slopeMps) ? 0 : slopeMps;
  }

  SegmentRangeRates rates(String key) {
    SegmentRangeRates known = rates.get(key);
    if (known == null) {
      known =
          new SegmentRangeRates(
              key.equals(SegmentMetadata.INSTANTANEOUS)
                  ? RangeObservation.Count.INSTANT
                  : metadata.count(),
              scratch);
      rates.put(key, known);
    }
    return known;
  }

  /** Fits the elevation rates that its own records will need. No record may be added after this. */
  void fitClimbs() {
    for (String key : List.of(SegmentMetadata.INSTANTANEOUS, SegmentMetadata.INTEGRATED)) {
      if (rangesM.size() > 0) {
        rates(key).fit(angles, rangesM);
      }
    }
  }

  /** Whether any rate or frequency is the mean over a count. */
  boolean hasCounts() {
    return rates.values().stream().anyMatch(some -> !some.isEmpty() && some.count().seconds() > 0);
  }

  /** The rates that go with a range: instantaneous if there is one at its time, else integrated. */
  SegmentRangeRates ratesAt(long timeNs) {
    SegmentRangeRates instantaneous = rates(SegmentMetadata.INSTANTANEOUS);
    return Double.isNaN(instantaneous.rateMps(timeNs))
        ? rates(SegmentMetadata.INTEGRATED)
        : instantaneous;
  }
}
