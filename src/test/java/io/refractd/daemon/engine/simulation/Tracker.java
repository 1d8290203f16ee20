package io.refractd.daemon.engine.simulation;

import static java.lang.Double.NaN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.refractd.testing.Frames;
import io.refractd.testing.SimulatedStation;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;

/** A radar or laser that follows a pass, with faults in itself and on the way to the daemon. */
final class Tracker {
  private static final int SENSOR = 1;

  /**
   * One sample, and the truth about it.
   *
   * @param passS where in the pass its target really was
   * @param elevationDeg as it was measured, and as a mount with no fault would say it
   * @param waitedNs how long it had waited on the machine when it was read
   */
  record Sample(double passS, double rangeM, double elevationDeg, long tagNs, long waitedNs) {}

  private final TruePass pass;
  private final SplittableRandom random;
  private final double noiseDeg;
  private final Map<Long, Sample> sent = new HashMap<>();
  private long count;
  private double lastElevationDeg = NaN;
  private byte[] overtaken;

  Tracker(TruePass pass, SplittableRandom random) {
    this.pass = pass;
    this.random = random;
    noiseDeg = random.nextBoolean() ? 0 : Math.toDegrees(1e-4);
  }

  Sample sample(long number) {
    return sent.get(number);
  }

  void report(double timeS, long tagNs, FaultSchedule faults, SimulatedStation station, int input) {
    double size = faults.size();
    double passS = faults.strikes(Fault.OTHER_TARGET, 0) ? timeS + 100 * size : timeS;
    passS = passS < 0 || passS > pass.durationS() ? timeS : passS;
    double elevationDeg = Math.min(90, pass.elevationDeg(passS) + random.nextGaussian() * noiseDeg);
    double rateMps = pass.rangeRateMps(passS);
    if (faults.strikes(Fault.WILD_ELEVATION, 0)) {
      elevationDeg = Math.max(1, Math.min(90, elevationDeg + 30 * size * size * size));
      faults.endSoon();
    } else if (!Double.isNaN(lastElevationDeg) && faults.strikes(Fault.STUCK_ELEVATION, 0)) {
      elevationDeg = lastElevationDeg;
    } else if (faults.strikes(Fault.WILD_RATE, 0)) {
      rateMps += Math.signum(size) * 2000 + 10_000 * size;
    }
    lastElevationDeg = elevationDeg;
    long waitedNs = faults.strikes(Fault.STALL, 0) ? (long) (Math.abs(size) * 5e7) : 0;
    long delayNs = faults.strikes(Fault.SLOW_NETWORK, 0) ? (long) (Math.abs(size) * 2e9) : 0;
    if (delayNs > 0) {
      // The sample that comes now is one that was measured earlier.
      passS -= delayNs / 1e9;
      elevationDeg = pass.elevationDeg(passS);
      rateMps = pass.rangeRateMps(passS);
    }
    Sample sample = new Sample(passS, pass.rangeM(passS), elevationDeg, tagNs - delayNs, waitedNs);
    sent.put(++count, sample);
    sent.remove(count - 4);
    byte[] frame = frame(sample, rateMps, faults.strikes(Fault.OVER_THE_TOP, 0));
    if (faults.strikes(Fault.FLIPPED_BIT, 0)) {
      frame[random.nextInt(8, frame.length)] ^= (byte) (1 << random.nextInt(8));
    }
    if (overtaken == null && faults.strikes(Fault.OVERTAKEN, 0)) {
      overtaken = frame;
      return;
    }
    int copies = faults.strikes(Fault.GAP, 0) ? 0 : faults.strikes(Fault.SAMPLE_TWICE, 0) ? 2 : 1;
    for (int i = 0; i < copies; i++) {
      station.send(input, frame, station.clocks().monotonicNs() - waitedNs);
    }
    if (overtaken != null) {
      station.send(input, overtaken);
      overtaken = null;
    }
  }

  private byte[] frame(Sample sample, double rateMps, boolean overTheTop) {
    ByteBuffer block = ByteBuffer.allocate(64).order(LITTLE_ENDIAN);
    block.putLong(sample.tagNs()).putInt((int) count).putInt(7).putDouble(sample.rangeM());
    block.putDouble(overTheTop ? 300 : 120);
    block.putDouble(overTheTop ? 180 - sample.elevationDeg() : sample.elevationDeg());
    block.putDouble(rateMps).putDouble(NaN).putShort((short) SENSOR);
    return Frames.frame(1, 0, block.array());
  }
}
