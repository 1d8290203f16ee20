package io.refractd.daemon.engine;

import io.refractd.sample.Corrector;
import io.refractd.sample.frame.CorrectedFrame;
import io.refractd.sample.frame.Measurement;
import io.refractd.sample.weather.SensorAtmosphere;
import java.util.ArrayDeque;
import java.util.Objects;
import org.agrona.collections.Int2ObjectHashMap;
import org.agrona.concurrent.UnsafeBuffer;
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

  /** This leaves room for what one read can bring after that. It takes 12 MB, once it is used. */
  static final int CAPACITY = 8192;

  /** Corrects and publishes a sample. */
  interface Worker {
    void correct(
        CorrectedFrame frame,
        SensorCorrector sensor,
        Corrector corrector,
        SensorAtmosphere atmosphere,
        long arrivedNs);
  }

  /** A sample that has been set aside. These are reused. */
  private static final class Waiting {
    final CorrectedFrame frame = new CorrectedFrame();
    @Nullable SensorCorrector sensor;
    @Nullable Corrector corrector;
    @Nullable SensorAtmosphere atmosphere;
    @Nullable InputIntake input;
    long arrivedNs;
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
  private final UnsafeBuffer original = new UnsafeBuffer(new byte[Measurement.MOST_ORIGINAL_BYTES]);
  private long turn;
  private long raysInTurn;
  private int size;

  TraceBacklog(Worker worker) {
    this.worker = worker;
  }

  /** Corrects a sample now, or sets it aside. None is ever dropped. */
  void take(CorrectedFrame frame, SensorCorrector sensor, InputIntake input, long arrivedNs) {
    SensorCorrector.Ready ready = sensor.ready();
    SensorAtmosphere atmosphere = sensor.atmosphere(ready);
    if (size > 0 || raysInTurn >= RAYS_PER_TURN) {
      Lane lane = lane(frame.sensor());
      boolean overdrawn = raysInTurn >= RAYS_PER_TURN && lane.tracedInTurn == turn;
      if (!lane.samples.isEmpty() || (overdrawn && size < CAPACITY)) {
        Waiting waiting = setAside(frame, lane);
        waiting.sensor = sensor;
        waiting.corrector = ready.corrector();
        waiting.atmosphere = atmosphere;
        waiting.input = input;
        waiting.arrivedNs = arrivedNs;
        input.backlog++;
        if (size > CAPACITY) {
          correctOldest(lane);
        }
        return;
      }
    }
    long rays = correct(frame, sensor, ready.corrector(), atmosphere, arrivedNs);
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

  private Waiting setAside(CorrectedFrame frame, Lane lane) {
    Waiting waiting = spare.isEmpty() ? new Waiting() : spare.pop();
    waiting.frame.copy(frame);
    frame.writeOriginal(original, 0);
    waiting.frame.readOriginal(original, 0, frame.originalBytes());
    waiting.frame.frequencyMhz(frame.frequencyMhz());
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
        correct(
            oldest.frame,
            Objects.requireNonNull(oldest.sensor),
            Objects.requireNonNull(oldest.corrector),
            Objects.requireNonNull(oldest.atmosphere),
            oldest.arrivedNs);
    // A spare must not keep an old ray table alive.
    oldest.sensor = null;
    oldest.corrector = null;
    oldest.atmosphere = null;
    spare.push(oldest);
    return rays;
  }

  /** Returns how many rays it took. */
  private long correct(
      CorrectedFrame frame,
      SensorCorrector sensor,
      Corrector corrector,
      SensorAtmosphere atmosphere,
      long arrivedNs) {
    long before = corrector.raysTraced();
    worker.correct(frame, sensor, corrector, atmosphere, arrivedNs);
    return corrector.raysTraced() - before;
  }
}
