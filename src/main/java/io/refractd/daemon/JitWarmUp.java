package io.refractd.daemon;

import static java.lang.Double.NaN;

import com.sun.management.OperatingSystemMXBean;
import io.refractd.atmosphere.source.IonosphereSource;
import io.refractd.daemon.engine.EngineCounters;
import io.refractd.daemon.journal.JournalWriter;
import io.refractd.daemon.link.LinkState;
import io.refractd.daemon.link.SocketLoop;
import io.refractd.daemon.monitor.Monitor;
import io.refractd.format.wire.InputFormat;
import io.refractd.format.wire.sbe.NativeFormat;
import io.refractd.sample.QuantityValues;
import io.refractd.sample.Sample;
import io.refractd.sample.Sensor;
import io.refractd.sample.weather.WeatherPolicy;
import io.refractd.station.Endpoint;
import io.refractd.station.Endpoint.Scheme;
import io.refractd.station.JournalPolicy;
import io.refractd.station.Station;
import io.refractd.support.log.Log;
import io.refractd.support.text.Timestamps;
import io.refractd.support.unit.Quantity;
import java.io.Closeable;
import java.io.IOException;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.net.DatagramSocket;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.ByteChannel;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.AbstractQueuedSynchronizer;
import java.util.concurrent.locks.LockSupport;
import org.agrona.CloseHelper;
import org.agrona.IoUtil;
import org.agrona.LangUtil;
import org.jspecify.annotations.Nullable;

/**
 * Has the JVM compile the hot path before the first real sample. It rehearses on a private twin of
 * the station, on loopback ports, so that nothing made up can reach a subscriber or a metric.
 */
final class JitWarmUp {
  /** This is more than the count of calls at which HotSpot fully optimises a method. */
  private static final int LEAST_SAMPLES = 7500;

  private static final int ROUND_SAMPLES = 2500;

  /** This is over twice the interval at which Linux updates a process's CPU time. */
  private static final long PAUSE_NS = TimeUnit.MILLISECONDS.toNanos(25);

  /** Samples at this steady beat have the twin wake early for them. */
  private static final long BEAT_NS = TimeUnit.MILLISECONDS.toNanos(5);

  /** This is so short that the twin's weather goes stale and comes back in every round. */
  private static final long MAX_AGE_NS = TimeUnit.MILLISECONDS.toNanos(2);

  private record Feed(InputFormat format, ByteChannel channel) {}

  private final Station station;
  private final List<Feed> feeds = new ArrayList<>();
  private final List<SocketChannel> subscribers = new ArrayList<>();
  private final List<Closeable> sockets = new ArrayList<>();
  private final ByteBuffer discarded = ByteBuffer.allocateDirect(1 << 16);
  private final Sample measurement = new Sample();
  private long deadlineNs;
  private long sent;

  private JitWarmUp(Station station) {
    this.station = station;
  }

  /** Warms the JVM up, and returns the number of samples that it took. */
  static long run(Station station, @Nullable JournalWriter real, SocketLoop loop)
      throws IOException {
    JitWarmUp warmUp = new JitWarmUp(station);
    JournalPolicy scratch = scratchJournal(real);
    try (Log silent = new Log(line -> {});
        DatagramSocket unreadSocket =
            new DatagramSocket(Endpoint.parse("udp://127.0.0.1:0").resolve());
        JournalWriter journal = scratch == null ? null : JournalWriter.open(scratch, silent);
        Pipeline twin =
            new Pipeline(
                warmUp.twin(unreadSocket.getLocalPort()),
                journal,
                loop,
                silent,
                LangUtil::rethrowUnchecked)) {
      // Loading a class can undo compiled code, so those of the monitor are loaded first.
      new Monitor().ready(twin.running());
      loadLockQueue();
      warmUp.connect(twin);
      warmUp.rehearse(twin.running().counters());
      return twin.running().counters().published().get();
    } finally {
      CloseHelper.closeAll(warmUp.sockets);
      if (scratch != null) {
        IoUtil.delete(scratch.directory().toFile(), true);
      }
    }
  }

  /** Null if the station has no journal that works, or if the disk is too full for a second one. */
  private static @Nullable JournalPolicy scratchJournal(@Nullable JournalWriter real) {
    Path folder =
        real == null || !real.health().trouble().isEmpty()
            ? null
            : real.directory().resolve(".warm-up");
    return folder != null && (folder.toFile().mkdir() || Files.isDirectory(folder))
        ? new JournalPolicy(folder, 4 << 20, JournalPolicy.ANY_AGE, 1 << 20, 60_000, false)
        : null;
  }

  /** The JDK loads this class when a lock is first contended, which undoes compiled socket code. */
  private static void loadLockQueue() {
    try {
      Class.forName(AbstractQueuedSynchronizer.class.getName() + "$ExclusiveNode");
    } catch (ClassNotFoundException e) {
      // This JDK implements its locks differently, so there is nothing to load.
    }
  }

  private Station twin(int unreadPort) {
    Endpoint anyUdpPort = Endpoint.parse("udp://127.0.0.1:0");
    Endpoint tcp = Endpoint.parse("tcp://127.0.0.1:0");
    List<Station.Input> inputs = new ArrayList<>();
    for (Station.Input input : station.inputs()) {
      Endpoint endpoint = input.endpoint().scheme() == Scheme.UDP ? anyUdpPort : tcp;
      inputs.add(input.at(endpoint));
    }
    List<Station.Output> outputs = new ArrayList<>();
    for (Station.Output output : station.outputs()) {
      boolean udp = output.endpoint().scheme() == Scheme.UDP;
      Endpoint endpoint = udp ? Endpoint.parse("udp://127.0.0.1:" + unreadPort) : tcp;
      outputs.add(output.at(endpoint));
    }
    WeatherPolicy weather = station.weather().staleAfter(MAX_AGE_NS);
    // Only this source is asked for each sample.
    Map<String, Path> folders = new HashMap<>(station.folders());
    folders.keySet().retainAll(List.of(IonosphereSource.KIND.key()));
    return new Station(
        station.name(),
        station.site(),
        weather,
        station.rayTrace(),
        folders,
        "",
        station.sensors(),
        inputs,
        outputs.stream().distinct().toList(),
        null,
        null,
        station.tuning(),
        "");
  }

  private void connect(Pipeline twin) throws IOException {
    for (LinkState output : twin.running().outputs()) {
      if (output.endpoint().scheme() == Scheme.TCP) {
        SocketChannel subscriber = SocketChannel.open(Endpoint.parse(output.url()).resolve());
        sockets.add(subscriber.configureBlocking(false));
        subscribers.add(subscriber);
      }
    }
    for (int i = 0; i < station.inputs().size(); i++) {
      Endpoint endpoint = Endpoint.parse(twin.running().inputs().get(i).link().url());
      InputFormat format = station.inputs().get(i).format();
      ByteChannel channel =
          endpoint.scheme() == Scheme.UDP
              ? DatagramChannel.open().connect(endpoint.resolve())
              : SocketChannel.open(endpoint.resolve())
                  .setOption(StandardSocketOptions.TCP_NODELAY, true);
      sockets.add(channel);
      channel.write(ByteBuffer.wrap(format.preamble()));
      feeds.add(new Feed(format, channel));
    }
  }

  /** Goes on until a whole round, and a pause after it, give the compiler nothing to do. */
  private void rehearse(EngineCounters counters) throws IOException {
    // Setting the twin and its journal up warms nothing, so the time counts from here.
    deadlineNs = System.nanoTime() + station.tuning().warmUpNs();
    CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
    SplittableRandom random = new SplittableRandom(1);
    boolean compiling = compiler != null;
    int step = 0;
    while (compiler != null && hasTime() && (step < LEAST_SAMPLES || compiling)) {
      long beforeMs = compiler.getTotalCompilationTime();
      play(step, counters, random);
      step += ROUND_SAMPLES;
      compiling =
          (step >= LEAST_SAMPLES && letCompilerFinish(random))
              || compiler.getTotalCompilationTime() - beforeMs > 2;
    }
  }

  @SuppressWarnings("ThreadPriorityCheck") // yielding lends this core to the compiler
  private void play(int firstStep, EngineCounters counters, SplittableRandom random)
      throws IOException {
    for (int i = 0; i < ROUND_SAMPLES && hasTime(); i++) {
      send(firstStep + i, station.sensors().get(random.nextInt(station.sensors().size())), random);
      while (sent > counters.latency().count() && hasTime()) {
        Thread.yield();
      }
      for (int j = 0; j < subscribers.size(); j++) {
        subscribers.get(j).read(discarded.clear());
      }
    }
  }

  /** Sends at a radar's pace until the compiler is idle, and says whether it was still at work. */
  private boolean letCompilerFinish(SplittableRandom random) throws IOException {
    if (!(ManagementFactory.getOperatingSystemMXBean() instanceof OperatingSystemMXBean system)) {
      return false;
    }
    for (boolean waited = false; ; waited = true) {
      long beforeNs = jvmsOwnCpuNs(system);
      for (long pausedNs = 0; pausedNs < PAUSE_NS; pausedNs += BEAT_NS) {
        LockSupport.parkNanos(BEAT_NS);
        send(1, station.sensors().get(0), random);
      }
      if (jvmsOwnCpuNs(system) - beforeNs <= PAUSE_NS / 2 || !hasTime()) {
        return waited;
      }
    }
  }

  /** Leaves out our own threads, since one that polls busily would pass for the compiler. */
  private static long jvmsOwnCpuNs(OperatingSystemMXBean system) {
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    return system.getProcessCpuTime()
        - Arrays.stream(threads.getAllThreadIds()).map(threads::getThreadCpuTime).sum();
  }

  /** Sends varied samples, because a branch that is first taken later undoes compiled code. */
  private void send(int step, Sensor sensor, SplittableRandom random) throws IOException {
    measurement
        .sensor(sensor.id())
        .timeNs(Timestamps.nowNs())
        .sample(step)
        .state(step % 50 == 0 ? random.nextInt(4) : 0)
        .rangeM(Math.pow(10, random.nextDouble(4, 8)))
        .azimuthDeg(random.nextDouble(360))
        .elevationDeg(step % 97 == 0 ? NaN : random.nextDouble(-2, 90))
        .rangeRateMps(step % 3 == 0 ? NaN : random.nextDouble(-7000, 7000))
        .elevationRateDps(step % 5 < 2 ? NaN : random.nextDouble(-1, 1));
    // A sample may have to wait for new air to be prepared, so the first round has much of that.
    // Later the weather seldom changes, because building a table takes a core from the compiler.
    boolean gusty = step < ROUND_SAMPLES;
    if (step % (gusty ? 5 : 250) == 0) {
      double drift = ((gusty ? step : step / ROUND_SAMPLES) % 2) * 0.1;
      QuantityValues reading =
          new QuantityValues()
              .set(Quantity.PRESSURE, station.weather().fallback().pressureHpa() + drift)
              .set(Quantity.TEMPERATURE, 15 + drift)
              .set(Quantity.HUMIDITY, 50 + drift);
      for (Feed feed : feeds) {
        if (feed.format().carriesWeather()) {
          feed.channel().write(ByteBuffer.wrap(feed.format().write(measurement.timeNs(), reading)));
        }
      }
    }
    int first = random.nextInt(feeds.size());
    for (int i = 0; i < feeds.size(); i++) {
      Feed feed = feeds.get((first + i) % feeds.size());
      if (feed.format().carriesMeasurementsOf(sensor.id())) {
        boolean isNative = feed.format() instanceof NativeFormat;
        if (isNative || !Double.isNaN(measurement.elevationDeg())) {
          // A layout may have no record for these values.
          sent +=
              Math.min(1, feed.channel().write(ByteBuffer.wrap(feed.format().write(measurement))));
        }
        return;
      }
    }
  }

  private boolean hasTime() {
    return System.nanoTime() - deadlineNs < 0;
  }
}
