package io.refractd.format.file.tdm;

import static java.lang.Double.NaN;

import io.refractd.format.file.Angles;
import io.refractd.format.file.Observation;
import io.refractd.format.file.Outcome;
import io.refractd.format.file.Series;
import io.refractd.sample.track.Mount;
import io.refractd.support.unit.Quantity;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;

/** A segment's ranges, angles and rates over time, for pairing records that are not neighbours. */
final class Segment {
  /** An elevation's correction depends only weakly on the range, so a near one serves. */
  private static final double FARTHEST_RANGE_S = 60;

  private final Metadata metadata;
  private final String station;
  private final String target;
  private final Series rangesM = new Series();
  private final Dopplers instantaneous = new Dopplers(Observation.Count.INSTANT);
  private final Dopplers integrated;
  private final Angles angles;
  private final Asides asides = new Asides();
  private final Map<Observable, Outcome> outcomes = new EnumMap<>(Observable.class);

  Segment(Metadata metadata) {
    this.metadata = metadata;
    station = metadata.station();
    target = metadata.target();
    integrated = new Dopplers(metadata.count());
    angles =
        new Angles(
            Objects.requireNonNullElse(metadata.mount(), Mount.AZ_EL),
            metadata.isCorrected(Observable.ANGLES));
  }

  Metadata metadata() {
    return metadata;
  }

  String station() {
    return station;
  }

  String target() {
    return target;
  }

  Angles angles() {
    return angles;
  }

  Asides asides() {
    return asides;
  }

  Outcome outcome(Observable kind) {
    return outcomes.computeIfAbsent(kind, unused -> new Outcome());
  }

  /** Adds a record's value, in our units. */
  void add(String key, long timeNs, double value) {
    switch (key) {
      case "RANGE" -> rangesM.add(timeNs, Quantity.RANGE.isImpossible(value) ? NaN : value);
      case "ANGLE_1" -> angles.add(timeNs, value, NaN);
      case "ANGLE_2" -> angles.add(timeNs, NaN, value);
      default -> dopplers(key).add(timeNs, Quantity.RANGE_RATE.isImpossible(value) ? NaN : value);
    }
  }

  /** The range at about this time, or NaN. */
  double rangeM(long timeNs) {
    Series.Span span = rangesM.around(timeNs);
    return span != null && span.distanceS() <= FARTHEST_RANGE_S ? span.value() : NaN;
  }

  Series rangesM() {
    return rangesM;
  }

  Dopplers dopplers(String key) {
    return key.equals(Metadata.INTEGRATED) ? integrated : instantaneous;
  }

  /** Those that a range's row takes its rate from. */
  Dopplers dopplersAt(long timeNs) {
    return Double.isNaN(instantaneous.rateMps(timeNs)) ? integrated : instantaneous;
  }
}
