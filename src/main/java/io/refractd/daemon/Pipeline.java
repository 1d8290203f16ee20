package io.refractd.daemon;

import io.refractd.config.Station;
import io.refractd.engine.Counters;
import io.refractd.engine.Engine;
import io.refractd.engine.Intake;
import io.refractd.format.InputFormat;
import io.refractd.link.Link;
import io.refractd.link.Loop;
import io.refractd.link.Outlet;
import io.refractd.link.Source;
import io.refractd.log.Log;
import io.refractd.text.TextBuffer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * A station's inputs, engine and outputs, all on one loop: a hop to another thread costs more than
 * any model.
 */
final class Pipeline implements AutoCloseable {
  private final Loop loop;
  private final Fanout fanout = new Fanout();
  private final TableBuilder builder = new TableBuilder();
  private final Engine engine;
  private final List<Link> inputs = new ArrayList<>();
  private final List<Link> outputs = new ArrayList<>();
  private final List<Intake> intakes = new ArrayList<>();
  private final List<Source> sources = new ArrayList<>();
  private final AtomicBoolean drainPosted = new AtomicBoolean();
  private final Runnable postedDrain;
  private @Nullable Future<?> ticking;
  private @Nullable SoundingFolder soundings;

  /** Opens the outputs and then the inputs, or nothing. */
  Pipeline(Station station, Loop loop, Log log) throws IOException {
    this.loop = loop;
    engine = new Engine(station, fanout, System::nanoTime, builder::wake, log);
    builder.start(engine.sky(), log);
    if (station.soundings() != null) {
      soundings = new SoundingFolder(station.soundings(), engine.sky(), log);
    }
    postedDrain =
        () -> {
          drainPosted.set(false);
          engine.drain();
        };
    try {
      for (Station.Output output : station.outputs()) {
        open(output, log);
      }
      for (Station.Input input : station.inputs()) {
        open(input, log);
      }
    } catch (IOException e) {
      close();
      throw e;
    }
    ticking =
        loop.thread().scheduleAtFixedRate(engine::tick, 0, Engine.TICK_MS, TimeUnit.MILLISECONDS);
  }

  Counters counters() {
    return engine.counters();
  }

  /** Whether every sensor is using the latest weather. Not for the loop's own thread. */
  boolean isUpToDate() {
    return loop.thread().submit(engine.sky()::isUpToDate).syncUninterruptibly().getNow();
  }

  List<Link> inputs() {
    return inputs;
  }

  List<Link> outputs() {
    return outputs;
  }

  List<Intake> intakes() {
    return intakes;
  }

  /** Stops reading, publishes what is in the ring, and closes the outputs. */
  @Override
  public void close() {
    if (ticking != null) {
      ticking.cancel(false);
    }
    if (soundings != null) {
      soundings.close();
    }
    builder.close();
    sources.forEach(Source::close);
    loop.call(engine::drain);
    fanout.close();
  }

  private void open(Station.Output output, Log log) throws IOException {
    Link link = new Link(output.endpoint(), log);
    TextBuffer preamble = new TextBuffer(0);
    output.format().encoder().preamble(preamble);
    byte[] bytes = Arrays.copyOf(preamble.bytes(), preamble.length());
    fanout.add(output.format(), Outlet.open(link, loop, bytes, output.queueBytes()));
    outputs.add(link);
  }

  private void open(Station.Input input, Log log) throws IOException {
    Link link = new Link(input.endpoint(), log);
    Intake intake = engine.newIntake(input.endpoint().url(), this::wake);
    InputFormat format = input.format();
    sources.add(Source.open(link, loop, () -> intake.newDecoder(format), format));
    inputs.add(link);
    intakes.add(intake);
  }

  private void wake() {
    if (loop.thread().inEventLoop()) {
      engine.drain();
    } else if (drainPosted.compareAndSet(false, true)) {
      loop.thread().execute(postedDrain);
    }
  }
}
