package io.refractd.format.file.tdm;

import io.refractd.format.file.RangeCorrector;
import io.refractd.format.file.RangeObservation;
import io.refractd.format.file.Relay;
import io.refractd.sample.Sample;
import io.refractd.support.text.MessageWording;
import io.refractd.support.unit.Quantity;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Pairs each record, and decides whether it is a sample, a part of one, or to be left out. */
final class RecordCorrection {
  private final RecordPairing pairing;
  private final RangeCorrector corrector;
  private final Relay relay;
  private final Set<SegmentSeries> unranged = new HashSet<>();

  RecordCorrection(MessageLookAhead message, RangeCorrector corrector, Relay relay) {
    pairing = new RecordPairing(message);
    this.corrector = corrector;
    this.relay = relay;
  }

  /** Takes a record for a table, in which only samples get a row. */
  void tabulate(TdmEntry entry, Observable kind, SegmentSeries segment) {
    RangeObservation paired =
        isSample(entry) || kind == Observable.ANGLES ? pair(entry, kind, segment) : null;
    if (paired != null && (isSample(entry) || isAlone(entry, paired))) {
      relay.post(() -> corrector.correct(paired));
    } else if (paired != null
        && !paired.values().has(Quantity.RANGE)
        && !corrector.anglesOnly()
        && !corrector.assumesRanges()
        && unranged.add(segment)) {
      relay.warn(
          entry.line(),
          "angles with no range get no row; --model berman-rockwell corrects angles alone,"
              + " and so does --angles-alone");
    }
  }

  /** Takes a record of a message that is written again, in which each is corrected. */
  void shift(TdmEntry entry, Observable kind, SegmentSeries segment, TdmRewriter rewriter) {
    RangeObservation paired = pair(entry, kind, segment);
    // One bad rate must not keep the segment's others from being corrected.
    if (paired == null
        || (kind.isRate() && paired.count().isRefused() && !segment.metadata.isCorrected(kind))) {
      rewriter.hoist(entry, segment);
      relay.post(rewriter::skip);
      if (paired != null) {
        relay.complain(
            entry.line(),
            "this rate is not corrected: its ranges contradict it, or the angles round it are"
                + " wild, stuck or too sparse");
      }
      return;
    }
    boolean counts = isSample(entry) || isAlone(entry, paired);
    Consumer<Sample> taker = rewriter.taker(entry, kind, segment, paired);
    relay.post(
        () -> taker.accept(counts ? corrector.correct(paired) : corrector.recompute(paired)));
  }

  /** Null if the record cannot be read. Any but a sample has been complained of already. */
  private @Nullable RangeObservation pair(TdmEntry entry, Observable kind, SegmentSeries segment) {
    try {
      return pairing.pair(entry, kind, segment);
    } catch (IllegalArgumentException e) {
      if (isSample(entry)) {
        relay.post(() -> corrector.reject(entry.line(), MessageWording.cause(e)));
      }
      return null;
    }
  }

  /** Whether a record counts as a sample: a range does, or an elevation if no range is needed. */
  private boolean isSample(TdmEntry entry) {
    return corrector.anglesOnly() ? entry.is("ANGLE_2") : entry.kind() == Observable.RANGE;
  }

  private boolean isAlone(TdmEntry entry, RangeObservation paired) {
    return corrector.assumesRanges() && entry.is("ANGLE_2") && !paired.values().has(Quantity.RANGE);
  }
}
