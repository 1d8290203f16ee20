package io.refractd.format.utdf;

import io.refractd.format.wire.Encoder;
import io.refractd.sample.FrameFlag;
import io.refractd.sample.Sample;
import io.refractd.sample.track.AntennaMount;
import io.refractd.support.text.TextBuffer;

/**
 * Puts a frame's true values into the record that it came in, or else into a new one, and sets the
 * bits that say so. What could not be corrected stays as measured, with its bit clear, and so does
 * what was outside the model, whose correction may be worse than none. A guess at the weather sets
 * the side-lobe bit, which is the format's only one for doubt.
 */
public final class UtdfEncoder implements Encoder {
  /** After a longer silence, the counts are of another pass. */
  private static final double LONGEST_GAP_S = 600;

  private final UtdfRecord record = new UtdfRecord();
  private final DopplerCounters counters = new DopplerCounters();

  @Override
  public void encode(Sample frame, TextBuffer out) {
    if (!record.takeOriginal(frame)) {
      record.compose(frame, frame.isLight());
    }
    correct(record, frame);
    out.add(record.bytes, 0, UtdfRecord.BYTES);
  }

  void correct(UtdfRecord into, Sample frame) {
    AntennaMount mount = into.mount();
    boolean applies = !FrameFlag.OUTSIDE_MODEL.isIn(frame.flags());
    if ((frame.flags() & FrameFlag.DOUBTFUL_CORRECTION) != 0
        && applies
        && !FrameFlag.UNCORRECTED.isIn(frame.flags())) {
      into.set(UtdfRecord.SIDE_LOBE, true);
    }
    double riseDeg =
        AntennaMount.sense(frame.elevationDeg())
            * (frame.trueElevationDeg() - frame.elevationDeg());
    boolean calibratesAngles = !Double.isNaN(frame.instrumentDeg());
    boolean calibratesRange = !Double.isNaN(frame.instrumentM());
    if (applies
        && mount != null
        && !Double.isNaN(riseDeg)
        && (calibratesAngles || !into.has(UtdfRecord.ANGLES_CORRECTED))) {
      double first = into.firstDeg();
      double second = into.secondDeg();
      into.angles(
          first + mount.firstShiftDeg(first, second, frame.turnDeg(), riseDeg),
          second + mount.secondShiftDeg(first, second, frame.turnDeg(), riseDeg));
      into.set(UtdfRecord.ANGLES_CORRECTED | (calibratesAngles ? UtdfRecord.CALIBRATED : 0), true);
    }
    if (into.has(UtdfRecord.RANGE_CORRECTED) && !calibratesRange) {
      return;
    }
    if (applies && !Double.isNaN(into.rangeM() + frame.trueRangeM())) {
      into.rangeM(frame.trueRangeM());
      into.set(UtdfRecord.RANGE_CORRECTED | (calibratesRange ? UtdfRecord.CALIBRATED : 0), true);
    }
    if (into.has(UtdfRecord.DOPPLER_VALID)) {
      correctCount(into, frame);
    }
  }

  /**
   * Corrects the Doppler count for the change of the delay since the pass began. An uncorrected
   * record still gets the total so far, or the difference between neighbouring counts would jump.
   */
  private void correctCount(UtdfRecord into, Sample frame) {
    DopplerCounters.Counter last = counters.of((long) frame.sensor() << 40 | into.link());
    if (last.isPast(into)) {
      // The total so far is right for a repeat of the last record. An earlier one is made invalid.
      into.set(UtdfRecord.DOPPLER_VALID, into.timeNs() == last.timeNs && last.valid);
      into.count(into.count() + Math.round(last.addedCounts));
      return;
    }
    double seconds = last.secondsTo(into);
    boolean follows = seconds <= LONGEST_GAP_S;
    double delayM = frame.rangeM() - frame.trueRangeM();
    double byRateM = (frame.rangeRateMps() - frame.trueRangeRateMps()) * seconds;
    last.addedCounts = follows ? last.addedCounts : 0;
    if (into.has(UtdfRecord.RANGE_CORRECTED)) {
      // The rate's correction is preferred to the change in delay, which has the angles' noise and
      // steps with new weather. After a record with no rate, the change in delay is used, since it
      // undoes any error that was added for that record.
      boolean byRate =
          !last.corrected
              || (!Double.isNaN(byRateM)
                  && (last.hadRate || frame.atmosphere() != last.atmosphere));
      double counts = (!follows ? 0 : byRate ? byRateM : delayM - last.delayM) * into.countsPerM();
      last.addedCounts += Double.isNaN(counts) ? 0 : counts;
      if (Double.isNaN(counts) || (frame.countS() > 0 && Double.isNaN(frame.trueRangeRateMps()))) {
        into.set(UtdfRecord.DOPPLER_VALID, false);
      }
    }
    last.moveTo(into);
    last.hadRate = !Double.isNaN(byRateM);
    last.valid = into.has(UtdfRecord.DOPPLER_VALID);
    last.delayM = delayM;
    last.atmosphere = frame.atmosphere();
    into.count(into.count() + Math.round(last.addedCounts));
  }
}
