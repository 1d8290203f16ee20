package io.refractd.daemon;

import io.refractd.daemon.engine.CorrectionEngine;
import io.refractd.daemon.engine.FrameHistory;
import io.refractd.daemon.engine.InputIntake;
import io.refractd.daemon.journal.JournalWriter;
import io.refractd.daemon.link.InputTransport;
import io.refractd.daemon.link.LinkState;
import io.refractd.daemon.link.NatsOutput;
import io.refractd.daemon.link.OutputThreads;
import io.refractd.daemon.link.OutputTransport;
import io.refractd.daemon.link.SocketLoop;
import io.refractd.daemon.monitor.RunningStation;
import io.refractd.format.wire.Encoder;
import io.refractd.format.wire.InputFormat;
import io.refractd.station.Endpoint;
import io.refractd.station.Station;
import io.refractd.support.log.BackgroundThreads;
import io.refractd.support.log.Log;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Opens and closes a station's inputs and outputs, and connects them to the engine. */
final class StationLinks {
  final OutputFanout fanout = new OutputFanout();
  final List<RunningStation.Input> inputs = new ArrayList<>();
  final List<LinkState> outputs = new ArrayList<>();
  private final List<Runnable> inputClosers = new ArrayList<>();
  private final List<Runnable> outputClosers = new ArrayList<>();
  final OutputThreads threads;
  private final SocketLoop loop;
  private final Log log;

  StationLinks(SocketLoop loop, Log log) {
    this.loop = loop;
    this.log = log;
    threads = new OutputThreads(loop);
  }

  void openOutputs(Station station, CorrectionEngine engine, @Nullable JournalWriter journal)
      throws IOException {
    Path folder = journal == null ? null : journal.directory();
    for (Station.Output output : station.outputs()) {
      LinkState link = new LinkState(output.endpoint(), log);
      if (output.endpoint().scheme() == Endpoint.Scheme.NATS) {
        // It runs on a thread of its own, which may ask the journal but not the engine.
        FrameHistory history = new JournalHistory(Objects.requireNonNull(journal)::next, folder);
        outputClosers.add(
            new NatsOutput(link, history, journal.directory(), station.name(), output)::close);
      } else {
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
  }

  void openInputs(Station station, CorrectionEngine engine, Runnable wake) throws IOException {
    for (Station.Input input : station.inputs()) {
      LinkState link = new LinkState(input.endpoint(), log);
      InputIntake intake = engine.newIntake(input, wake);
      InputFormat format = input.format();
      inputClosers.add(
          InputTransport.open(
                  link,
                  loop,
                  () -> intake.newDecoder(format),
                  format.spansDatagrams(),
                  input.poll())
              ::close);
      intake.rename(link.url());
      inputs.add(new RunningStation.Input(link, intake, format));
    }
  }

  void closeInputs() {
    BackgroundThreads.together(inputClosers);
  }

  void closeOutputs() {
    BackgroundThreads.together(outputClosers);
    threads.close();
  }
}
