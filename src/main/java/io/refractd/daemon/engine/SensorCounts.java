package io.refractd.daemon.engine;

import io.refractd.sample.Sample;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** What one sensor has sent. Any thread may read it without disturbing the engine. */
public final class SensorCounts {
  /** A sample count up to this far behind the last means a reordered datagram, not a restart. */
  private static final int MOST_OVERTAKEN = 64;

  private static final int MOST_TRAIL_POINTS = 600;
  private static final double TRAIL_STEP_DEG = 0.5;

  /** After a silence this long, samples are of another pass. */
  private static final long PASS_GAP_NS = TimeUnit.MINUTES.toNanos(2);

  /** A published frame, as an operator sees it; {@code seenNs} is on the monotonic clock. */
  public record FrameSummary(
      long seenNs,
      long target,
      double azimuthDeg,
      double elevationDeg,
      double rangeM,
      double rangeCorrectionM,
      double rangeSigmaM,
      double elevationCorrectionDeg,
      double elevationSigmaDeg,
      long latencyNs,
      int flags) {}

  private final AtomicLong samples = new AtomicLong();
  private final LateSampleCounts lateness = new LateSampleCounts();
  private final AtomicLong clockOffsetBits = new AtomicLong(Double.doubleToRawLongBits(Double.NaN));
  private final AtomicLong missed = new AtomicLong();
  private final UnsettledGaps unsettled = new UnsettledGaps(missed);
  private final Deque<FrameSummary> trail = new ConcurrentLinkedDeque<>();
  private final AtomicLong lastSample = new AtomicLong(-1);
  private volatile @Nullable FrameSummary latest;
  private final LastIncrease lastMissed = new LastIncrease();
  private int trailPoints;

  public AtomicLong samples() {
    return samples;
  }

  public AtomicLong late() {
    return lateness.late();
  }

  public LateSampleCounts lateness() {
    return lateness;
  }

  /** The last tagged sample's arrival time minus its tag; NaN until one has come. */
  public double clockOffsetNs() {
    return Double.longBitsToDouble(clockOffsetBits.getOpaque());
  }

  void clockOffsetNs(double offsetNs) {
    clockOffsetBits.setOpaque(Double.doubleToRawLongBits(offsetNs));
  }

  /** Samples that the sensor's own count skipped, as they were lost or unreadable on the way. */
  public AtomicLong missed() {
    return missed;
  }

  /** The last frame, as of the engine's last tick; null if there has been none. */
  public @Nullable FrameSummary latest() {
    return latest;
  }

  public LastIncrease lastMissed() {
    return lastMissed;
  }

  /** The latest pass, with a point for each half degree of elevation or degree of azimuth. */
  public List<FrameSummary> trail() {
    return List.copyOf(trail);
  }

  /** Follows the sender's count. With a second network, a gap counts only if it stays unfilled. */
  void follow(long sample, boolean twoNetworks, long nowNs) {
    long last = lastSample.getOpaque();
    int step = (int) (sample - last);
    if (twoNetworks && step < 0 && unsettled.fill(sample)) {
      return;
    }
    if (last >= 0 && step > 1 && twoNetworks) {
      unsettled.open(last + 1, step - 1, nowNs);
    } else if (last >= 0 && step > 1) {
      missed.addAndGet(step - 1);
    }
    if (last < 0 || step > 0 || step < -MOST_OVERTAKEN) {
      lastSample.setOpaque(sample);
    }
  }

  void tick(@Nullable Sample frame, long nowNs) {
    lateness.tick(samples.get(), nowNs);
    unsettled.tick(nowNs);
    lastMissed.look(missed.get(), nowNs);
    if (frame == null) {
      return;
    }
    FrameSummary now =
        new FrameSummary(
            nowNs,
            frame.target(),
            frame.azimuthDeg(),
            frame.elevationDeg(),
            frame.rangeM(),
            frame.rangeM() - frame.trueRangeM(),
            frame.rangeSigmaM(),
            frame.elevationDeg() - frame.trueElevationDeg(),
            frame.elevationSigmaDeg(),
            frame.latencyNs(),
            frame.flags());
    FrameSummary before = latest;
    latest = now;
    if (before != null && nowNs - before.seenNs() > PASS_GAP_NS) {
      trail.clear();
      trailPoints = 0;
    }
    FrameSummary end = trail.peekLast();
    if (!Double.isNaN(now.elevationDeg())
        && (end == null
            || Math.abs(now.elevationDeg() - end.elevationDeg()) >= TRAIL_STEP_DEG
            || Math.abs(now.azimuthDeg() - end.azimuthDeg()) >= 2 * TRAIL_STEP_DEG)) {
      trail.add(now);
      if (++trailPoints > MOST_TRAIL_POINTS) {
        trail.remove();
        trailPoints--;
      }
    }
  }
}
