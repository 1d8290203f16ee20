package io.refractd.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.air.Site;
import io.refractd.atmosphere.AirResolver;
import io.refractd.daemon.engine.CorrectionEngine;
import io.refractd.daemon.engine.FramePublisher;
import io.refractd.daemon.engine.FrameRecorder;
import io.refractd.format.wire.Decoder;
import io.refractd.format.wire.InputFormat;
import io.refractd.sample.Sample;
import io.refractd.sample.frame.Heartbeat;
import io.refractd.station.Station;
import io.refractd.support.log.Log;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** A station file's engine and inputs, on simulated time and with no sockets. */
public final class SimulatedStation implements FramePublisher, AutoCloseable {
  private final Log log = new Log(line -> {});
  private final Station station;
  private final CorrectionEngine engine;
  private final List<Decoder> decoders = new ArrayList<>();
  private final List<Frames.Result> frames = new ArrayList<>();
  private Consumer<Sample> subscriber = frame -> frames.add(Frames.result(Frames.corrected(frame)));
  private long nowNs;
  private final SimulatedClocks clocks = new SimulatedClocks(() -> nowNs);

  /** Takes a station file with no output. A native input is added after its own. */
  public SimulatedStation(String text) {
    this(text, FrameRecorder.NONE);
  }

  public SimulatedStation(String text, FrameRecorder recorder) {
    station = Stations.idle(text);
    engine = new CorrectionEngine(station, recorder, this, clocks, () -> {}, log);
    for (Station.Input input : station.inputs()) {
      decoders.add(engine.newIntake(input, engine::finish).newDecoder(input.format()));
    }
  }

  public Site site() {
    return station.site();
  }

  public SimulatedClocks clocks() {
    return clocks;
  }

  public void subscribe(Consumer<Sample> other) {
    subscriber = other;
  }

  /** Moves the time on, and lets the engine tick. */
  public void pass(long durationNs) {
    nowNs += durationNs;
    engine.tick();
  }

  /** Adds an input, and returns its number. */
  public int addInput(InputFormat format) {
    decoders.add(engine.newIntake("added", engine::drain).newDecoder(format));
    return decoders.size() - 1;
  }

  public void offer(AirResolver sources) {
    engine.air().offer(sources);
  }

  public void buildTables() {
    engine.air().buildTables(() -> {});
  }

  public void send(int input, byte[] bytes) {
    send(input, bytes, nowNs);
  }

  /** Hands over bytes that reached the machine at an earlier time. */
  public void send(int input, byte[] bytes, long arrivedNs) {
    decoders.get(input).decode(bytes, 0, bytes.length, arrivedNs);
  }

  /** Sends a native measurement to the last input, and gives its frame. */
  public Frames.Result correct(byte[] measurement) {
    frames.clear();
    send(decoders.size() - 1, measurement);
    assertThat(frames).hasSize(1);
    return frames.get(0);
  }

  @Override
  public void publish(Sample frame) {
    subscriber.accept(frame);
  }

  @Override
  public void heartbeat(Heartbeat heartbeat) {}

  @Override
  public void flush() {}

  @Override
  public void close() {
    log.close();
  }
}
