package io.refractd.daemon;

import io.refractd.daemon.engine.CorrectionEngine;
import io.refractd.daemon.engine.FrameRecorder;
import io.refractd.daemon.link.InputTransport;
import io.refractd.daemon.link.LinkState;
import io.refractd.daemon.link.SocketLoop;
import io.refractd.daemon.link.UdpOutput;
import io.refractd.format.wire.Decoder;
import io.refractd.format.wire.InputFormat;
import io.refractd.format.wire.sbe.NativeFormat;
import io.refractd.sample.Sample;
import io.refractd.sample.Sensor;
import io.refractd.station.Endpoint;
import io.refractd.station.Station;
import io.refractd.support.clock.Clocks;
import io.refractd.support.log.Log;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.agrona.CloseHelper;

/**
 * Runs a made-up sample through the code that a real one is about to need, the kernel's included.
 * After a sleep that code has left the caches, and takes several times as long. The sample has an
 * engine of its own, whose loopback input hears no one else, so it reaches no subscriber, journal
 * or metric.
 */
final class Rehearsal implements AutoCloseable {
  private static final Endpoint ANY_PORT = Endpoint.parse("udp://127.0.0.1:0");

  private final List<AutoCloseable> parts = new ArrayList<>();
  private final ByteBuffer answer = ByteBuffer.allocateDirect(1);
  private final DatagramChannel socket;
  private final InetSocketAddress input;
  private final ByteBuffer sample;

  /** Imitates the first sensor, the first input that carries it, and the first output. */
  Rehearsal(Station station, SocketLoop loop, Consumer<Error> onDeath) throws IOException {
    Sensor sensor = station.sensors().get(0);
    // Not records that hold weather too, as judging it could outlast the wait.
    InputFormat format =
        station.inputs().stream()
            .filter(one -> one.layout() == null || !one.format().carriesWeather())
            .map(Station.Input::format)
            .filter(one -> one.carriesMeasurementsOf(sensor.id()))
            .findFirst()
            .orElseGet(NativeFormat::new);
    Sample measurement = new Sample().sensor(sensor.id()).timeNs(Clocks.SYSTEM.wallNs());
    byte[] bytes = format.write(measurement.rangeM(1e6).azimuthDeg(90).elevationDeg(30));
    sample = ByteBuffer.allocateDirect(bytes.length).put(bytes);
    socket = DatagramChannel.open(StandardProtocolFamily.INET);
    parts.add(socket);
    // Once closed, a log has no thread.
    try (Log silent = new Log(line -> {})) {
      socket.bind(ANY_PORT.resolve()).configureBlocking(false);
      InetSocketAddress own = (InetSocketAddress) socket.getLocalAddress();
      OutputFanout fanout = new OutputFanout();
      CorrectionEngine engine =
          new CorrectionEngine(
              station.withOnly(sensor),
              FrameRecorder.NONE,
              fanout,
              Clocks.SYSTEM,
              () -> {},
              silent);
      Station.Output output =
          station.outputs().get(0).at(Endpoint.parse("udp://127.0.0.1:" + own.getPort()));
      UdpOutput transport = new UdpOutput(new LinkState(output.endpoint(), silent), loop, output);
      parts.add(transport);
      fanout.add(output.frameEncoder(), transport);

      EngineDriver driver = new EngineDriver(engine, null, loop, List.of(), fanout, onDeath);
      Decoder decoder = engine.newIntake("rehearsal", driver::wake).newDecoder(format);
      decoder.decode(format.preamble(), 0, format.preamble().length);
      LinkState link = new LinkState(ANY_PORT, silent);
      parts.add(0, InputTransport.openUdpFrom(own, link, loop, decoder));
      input = Endpoint.parse(link.url()).resolve();
    } catch (IOException e) {
      CloseHelper.quietCloseAll(parts);
      throw e;
    }
  }

  /** On the loop's thread, which will find the sample in its next turn. */
  void run() {
    try {
      socket.receive(answer.clear());
      socket.send(sample.rewind(), input);
    } catch (IOException e) {
      // The real sample will only be slower.
    }
  }

  @Override
  public void close() {
    CloseHelper.quietCloseAll(parts);
  }
}
