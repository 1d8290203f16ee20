package io.refractd.daemon;

import io.refractd.daemon.engine.CorrectionEngine;
import io.refractd.daemon.engine.EngineCounters;
import io.refractd.daemon.engine.FrameHistory;
import io.refractd.daemon.engine.FrameRecorder;
import io.refractd.daemon.engine.InputIntake;
import io.refractd.daemon.engine.SensorSet;
import io.refractd.daemon.journal.JournalHealth;
import io.refractd.daemon.journal.JournalWriter;
import io.refractd.daemon.link.EarlyWaker;
import io.refractd.daemon.link.InputTransport;
import io.refractd.daemon.link.LinkState;
import io.refractd.daemon.link.NatsOutput;
import io.refractd.daemon.link.OutputTransport;
import io.refractd.daemon.link.SocketLoop;
import io.refractd.daemon.monitor.RunningStation;
import io.refractd.format.wire.Decoder;
import io.refractd.format.wire.Encoder;
import io.refractd.format.wire.InputFormat;
import io.refractd.station.Endpoint;
import io.refractd.station.Station;
import io.refractd.support.clock.Clocks;
import io.refractd.support.log.BackgroundThreads;
import io.refractd.support.log.Log;
import io.refractd.support.text.MessageWording;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/**
 * Wires a station's inputs, engine and outputs together. They all run on one thread, because
 * handing a sample to another thread takes longer than any model does.
 */
final class Pipeline implements AutoCloseable {
  private final SocketLoop loop;

  private final @Nullable JournalHealth journalHealth;
  private final SocketLoop subscribers = new SocketLoop("refractd-subscribers");
  private final OutputFanout fanout = new OutputFanout();
  private final List<RunningStation.Input> inputs = new ArrayList<>();
  private final List<LinkState> outputs = new ArrayList<>();
  private final List<Runnable> inputClosers = new ArrayList<>();
  private final List<Runnable> outputClosers = new ArrayList<>();
  private final CorrectionEngine engine;
  private final EngineDriver driver;
  private final RayTableBuilder builder = new RayTableBuilder();
  private final WatchedFolders folders;
  private volatile Station station;

  /**
   * Opens the outputs and then the inputs. If one cannot be opened, it closes the rest.
   *
   * @param journal the caller still has to close this
   * @param onDeath is told of an error from which the correcting thread cannot recover
   */
  Pipeline(
      Station station,
      @Nullable JournalWriter journal,
      SocketLoop loop,
      Log log,
      Consumer<Error> onDeath)
      throws IOException {
    this.station = station;
    this.loop = loop;

    journalHealth = journal == null ? null : journal.health();

    FrameRecorder recorder = journal == null ? FrameRecorder.NONE : journal;
    engine = new CorrectionEngine(station, recorder, fanout, Clocks.SYSTEM, builder::wake, log);
    driver = new EngineDriver(engine, journal, loop, inputs, fanout, onDeath);
    builder.start(engine.air(), log);
    EngineCounters counters = engine.counters();
    folders =
        new WatchedFolders(
            engine.air()::offer, () -> counters.air().known().occasion().timeNs(), log);
    folders.follow(station);
    loop.call(engine.air()::reviewNow);
    try {
      for (Station.Output output : station.outputs()) {
        openOutput(output, new LinkState(output.endpoint(), log), journal);
      }
      for (Station.Input input : station.inputs()) {
        openInput(input, new LinkState(input.endpoint(), log));
      }
    } catch (IOException e) {
      close();
      throw e;
    }
    if (station.tuning().wakeEarly() && !station.tuning().busyPoll() && EarlyWaker.isPossible()) {
      wakeEarly(log, onDeath);
    }
    driver.start();
  }

  RunningStation running() {
    return new RunningStation(station, engine.counters(), inputs, outputs, journalHealth);
  }

  /** Takes up a station's site, weather, atmosphere and sensors. Samples flow meanwhile. */
  void reload(Station next) {
    SensorSet sensors = loop.get(() -> engine.plan(next)).get();
    loop.call(() -> engine.adopt(sensors));
    station = station.withSettingsOf(next);
    folders.follow(station);
    loop.call(engine.air()::reviewNow);
  }

  /** Stops reading, publishes what is in the ring, and closes the outputs. */
  @Override
  public void close() {
    CloseHelper.quietCloseAll(folders, builder);
    BackgroundThreads.together(inputClosers);
    driver.stop();
    BackgroundThreads.together(outputClosers);
    subscribers.close();
  }

  private void wakeEarly(Log log, Consumer<Error> onDeath) {
    try {
      Rehearsal rehearsal = new Rehearsal(station, loop, onDeath);
      Runnable warmCaches =
          () -> {
            driver.rehearse();
            rehearsal.run();
          };
      EarlyWaker waker = new EarlyWaker(loop, engine.wakeSchedule(), warmCaches);
      inputClosers.add(() -> CloseHelper.quietCloseAll(waker, rehearsal));
    } catch (IOException e) {
      log.announce(
          "not waking early for samples, as loopback cannot be used: " + MessageWording.cause(e));
    }
  }

  private void openOutput(Station.Output output, LinkState link, @Nullable JournalWriter journal)
      throws IOException {
    Path folder = journal == null ? null : journal.directory();
    if (output.endpoint().scheme() == Endpoint.Scheme.NATS) {
      // It runs on a thread of its own, which may ask the journal but not the engine.
      FrameHistory history = new JournalHistory(Objects.requireNonNull(journal)::next, folder);
      outputClosers.add(
          new NatsOutput(link, history, journal.directory(), station.name(), output)::close);
    } else {
      var threads = new OutputTransport.Threads(loop, subscribers, driver::wakeIfHoldingBack);
      FrameHistory history = new JournalHistory(engine::next, folder);
      OutputTransport transport =
          OutputTransport.open(link, threads, output, outputs.isEmpty(), history);
      Encoder encoder = output.streamEncoder();
      encoder.reportLossesTo(link::lose);
      fanout.add(encoder, transport);
      outputClosers.add(transport::close);
    }
    outputs.add(link);
  }

  private void openInput(Station.Input input, LinkState link) throws IOException {
    InputIntake intake = engine.newIntake(input, driver::wake);
    InputFormat format = input.format();
    Supplier<Decoder> decoders = () -> intake.newDecoder(format);
    inputClosers.add(
        InputTransport.open(link, loop, decoders, format.spansDatagrams(), input.poll())::close);
    intake.rename(link.url());
    inputs.add(new RunningStation.Input(link, intake, format));
  }
}
