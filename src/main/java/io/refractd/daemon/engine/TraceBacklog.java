package io.refractd.daemon.engine;

import io.refractd.sample.Sample;
import java.util.ArrayDeque;
import java.util.Objects;
import org.agrona.collections.Int2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one sensor's traced rays from delaying the other sensors. A trace takes hundreds of times
 * as long as a look-up, so each turn of the correcting thread allows only a few. After that, a
 * sensor which has been tracing has its samples set aside, in order, each with the air of its
 * arrival. They are worked off a little at a time, between turns, with the sensors taking turns.
 */
final class TraceBacklog {
  /**
   * A burst of up to this many rays is no flood, and keeps its place among other sensors' samples.
   */
  private static final int RAYS_PER_TURN = 24;

  /** So many rays take about a tenth of the usual budget for a sample. */
  private static final int RAYS_BETWEEN_TURNS = 6;

  /** Samples that wait behind traced ones may need no trace, but they still take time. */
  private static final int SAMPLES_PER_TURN = 256;

  /** From this many on, the inputs that they came by should be held back. */
  private static final int CROWDED = 1024;

  /** An input with fewer waiting than this is not to blame for the crowd. */
  private static final int FEW = 64;

  /** This leaves room for what one read can bring after that. It takes 3 MB, once it is used. */
  static final int CAPACITY = 8192;

  /** Corrects and publishes a sample, and returns the work that it took, in traced rays. */
  interface Worker {
    long correct(Sample frame, LiveSensor sensor, PreparedAir.Resolved air);
  }

  /** A sample that has been set aside. These are reused. */
  private static final class Waiting {
    final Sample frame = new Sample();
    @Nullable LiveSensor sensor;
    PreparedAir.@Nullable Resolved air;
    @Nullable InputIntake input;
  }

  /** One sensor's samples, oldest first. */
  private static final class Lane {
    final ArrayDeque<Waiting> samples = new ArrayDeque<>();
    long tracedInTurn = -1;
  }

  private final Worker worker;
  private final Int2ObjectHashMap<Lane> lanes = new Int2ObjectHashMap<>();
  private final ArrayDeque<Lane> busy = new ArrayDeque<>();
  private final ArrayDeque<Waiting> spare = new ArrayDeque<>();

  private long turn;
  private long raysInTurn;
  private int size;

  TraceBacklog(Worker worker) {
    this.worker = worker;
  }

  /** Corrects a sample now, or sets it aside. None is ever dropped. */
  void take(Sample frame, LiveSensor sensor, InputIntake input) {
    PreparedAir.Resolved air = sensor.at(frame.wavelengthNm()).latest();
    if (size > 0 || raysInTurn >= RAYS_PER_TURN) {
      Lane lane = lane(frame.sensor());
      boolean overdrawn =
          raysInTurn >= RAYS_PER_TURN
              && (lane.tracedInTurn == turn || !air.corrector().isPrepared());
      if (!lane.samples.isEmpty() || (overdrawn && size < CAPACITY)) {
        Waiting waiting = setAside(frame, lane);
        waiting.sensor = sensor;
        waiting.air = air;
        waiting.input = input;
        input.backlog++;
        if (size > CAPACITY) {
          correctOldest(lane);
        }
        return;
      }
    }
    long rays = worker.correct(frame, sensor, air);
    if (rays > 0) {
      raysInTurn += rays;
      lane(frame.sensor()).tracedInTurn = turn;
    }
  }

  /** Renews the allowance of rays. */
  void endTurn() {
    turn++;
    raysInTurn = 0;
  }

  /** Corrects one turn's share of what has been set aside. */
  void workOff() {
    long rays = 0;
    for (int i = 0; i < SAMPLES_PER_TURN && rays < RAYS_BETWEEN_TURNS && size > 0; i++) {
      Lane lane = busy.remove();
      rays += correctOldest(lane);
      if (!lane.samples.isEmpty()) {
        busy.add(lane);
      }
    }
  }

  boolean isEmpty() {
    return size == 0;
  }

  boolean isCrowdedBy(InputIntake input) {
    return size >= CROWDED && input.backlog >= FEW;
  }

  private Lane lane(int sensor) {
    return lanes.computeIfAbsent(sensor, (int unused) -> new Lane());
  }

  private Waiting setAside(Sample frame, Lane lane) {
    Waiting waiting = spare.isEmpty() ? new Waiting() : spare.pop();
    waiting.frame.copy(frame);

    if (lane.samples.isEmpty()) {
      busy.add(lane);
    }
    lane.samples.add(waiting);
    size++;
    return waiting;
  }

  private long correctOldest(Lane lane) {
    Waiting oldest = lane.samples.remove();
    size--;
    Objects.requireNonNull(oldest.input).backlog--;
    long rays =
        worker.correct(
            oldest.frame,
            Objects.requireNonNull(oldest.sensor),
            Objects.requireNonNull(oldest.air));
    // A spare must not keep an old ray table alive.
    oldest.sensor = null;
    oldest.air = null;
    spare.push(oldest);
    return rays;
  }
}
