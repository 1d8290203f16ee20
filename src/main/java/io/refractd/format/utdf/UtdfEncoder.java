package io.refractd.format.utdf;

import io.refractd.format.Encoder;
import io.refractd.format.Mount;
import io.refractd.frame.Corrected;
import io.refractd.text.TextBuffer;

/**
 * Puts a frame's true values into the record that it came in, or else into a new one, and sets the
 * bits that say so. What could not be corrected stays as measured, with its bit clear.
 */
public final class UtdfEncoder implements Encoder {
  /** After a longer silence, the counts are of another pass. */
  private static final double LONGEST_GAP_S = 600;

  private final UtdfRecord record = new UtdfRecord();
  private final DopplerCounters counters = new DopplerCounters();

  @Override
  public void encode(Corrected frame, TextBuffer out) {
    if (frame.originalBytes() == UtdfRecord.CARRIED_BYTES) {
      frame.writeOriginal(record.buffer, 0);
    } else {
      record.compose(frame);
    }
    correct(record, frame);
    out.add(record.bytes, 0, UtdfRecord.BYTES);
  }

  void correct(UtdfRecord into, Corrected frame) {
    Mount mount = into.mount();
    double trueDeg = frame.trueElevationDeg();
    if (mount != null && !into.has(UtdfRecord.ANGLES_CORRECTED) && !Double.isNaN(trueDeg)) {
      double first = into.firstDeg();
      double second = into.secondDeg();
      into.angles(
          first + mount.firstShiftDeg(first, second, trueDeg),
          second + mount.secondShiftDeg(first, second, trueDeg));
      into.set(UtdfRecord.ANGLES_CORRECTED, true);
    }
    if (into.has(UtdfRecord.RANGE_CORRECTED)) {
      return;
    }
    if (!Double.isNaN(into.rangeM() + frame.trueRangeM())) {
      into.rangeM(frame.trueRangeM());
      into.set(UtdfRecord.RANGE_CORRECTED, true);
    }
    if (into.has(UtdfRecord.DOPPLER_VALID)) {
      correctCount(into, frame);
    }
  }

  /**
   * Adds the change of the delay since the pass began. A record that is not corrected still gets
   * what was added before it, or the difference of the two counts would jump.
   */
  private void correctCount(UtdfRecord into, Corrected frame) {
    DopplerCounters.Counter last = counters.of((long) frame.sensor() << 40 | into.link());
    double seconds = last.secondsTo(into);
    boolean follows = seconds <= LONGEST_GAP_S;
    double delayM = frame.rangeM() - frame.trueRangeM();
    last.addedCounts = follows ? last.addedCounts : 0;
    if (into.has(UtdfRecord.RANGE_CORRECTED)) {
      double byRateM = (frame.rangeRateMps() - frame.trueRangeRateMps()) * seconds;
      // New weather moves the delay in a step, which is no motion of the target.
      boolean stepped = frame.atmosphere() != last.atmosphere && !Double.isNaN(byRateM);
      double changeM = !follows ? 0 : last.corrected && !stepped ? delayM - last.delayM : byRateM;
      double counts = changeM * into.countsPerM();
      if (Double.isNaN(counts)) {
        into.set(UtdfRecord.DOPPLER_VALID, false);
      } else {
        last.addedCounts += counts;
      }
    }
    last.moveTo(into);
    last.delayM = delayM;
    last.atmosphere = frame.atmosphere();
    into.count(into.count() + Math.round(last.addedCounts));
  }
}
