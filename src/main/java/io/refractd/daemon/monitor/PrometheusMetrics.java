package io.refractd.daemon.monitor;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.system.FileDescriptorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.prometheus.metrics.model.snapshots.ClassicHistogramBuckets;
import io.prometheus.metrics.model.snapshots.HistogramSnapshot;
import io.refractd.air.Duct;
import io.refractd.air.Weather;
import io.refractd.atmosphere.AirSource;
import io.refractd.atmosphere.source.SourceKind;
import io.refractd.atmosphere.source.SourceKinds;
import io.refractd.atmosphere.surface.WeatherReading;
import io.refractd.daemon.engine.DuplicateFilter;
import io.refractd.daemon.engine.EngineCounters;
import io.refractd.daemon.engine.InputIntake;
import io.refractd.daemon.engine.LatencyHistogram;
import io.refractd.daemon.engine.SensorCounts;
import io.refractd.daemon.journal.JournalHealth;
import io.refractd.daemon.link.LinkState;
import io.refractd.format.wire.RejectReason;
import io.refractd.sample.FrameFlag;
import io.refractd.sample.Sensor;
import io.refractd.station.Endpoint;
import io.refractd.support.text.MessageWording;
import io.refractd.support.unit.Quantity;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The daemon's counts as Prometheus metrics. A scrape only reads atomic values: it takes no lock
 * that the correcting thread takes, and gives that thread no task. Micrometer holds each count
 * weakly, and its owner keeps it alive.
 */
final class PrometheusMetrics {
  /** A reload replaces these gauges. A removed sensor's counters stay, so that totals add up. */
  private static final List<String> SETTINGS =
      List.of("refractd.budget.seconds", "refractd.weather.max.age.seconds");

  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);

  private final AtomicLong reloadsTaken = new AtomicLong();
  private final AtomicLong reloadsRefused = new AtomicLong();

  PrometheusMetrics() {
    Gauge.builder("jvm.threads.live", () -> Thread.activeCount())
        .description("Threads now running")
        .register(registry);
    new JvmMemoryMetrics().bindTo(registry);
    new FileDescriptorMetrics().bindTo(registry);
    new UptimeMetrics().bindTo(registry);
  }

  void add(RunningStation running) {
    addSensors(running);
    addEngine(running.counters());
    SourceKinds.ALL.forEach(kind -> addSource(kind, () -> running.standing(kind)));
    running.inputs().forEach(input -> addInput(input.link(), input.intake()));
    running.outputs().forEach(this::addOutput);
    if (running.journal() != null) {
      addJournal(running.journal());
    }
    count("reloads", "Reloads of the station file", reloadsTaken, "result", "taken");
    count("reloads", "Reloads of the station file", reloadsRefused, "result", "refused");
  }

  void reloaded(RunningStation running, boolean taken) {
    registry.getMeters().stream()
        .filter(meter -> SETTINGS.contains(meter.getId().getName()))
        .forEach(registry::remove);
    addSensors(running);
    (taken ? reloadsTaken : reloadsRefused).incrementAndGet();
  }

  private void addSensors(RunningStation running) {
    for (Sensor sensor : running.station().sensors()) {
      SensorCounts counts = running.counters().of(sensor);
      String[] tag = {"sensor", sensor.name()};
      count("samples", "Samples read", counts.samples(), tag);
      count("late", "Samples over their budget or their age", counts.late(), tag);
      count("late.runs", "Runs of ten or more late samples", counts.lateness().runs(), tag);
      gauge(
          "clock.offset.seconds",
          "This machine's clock as the last sample came, less its tag",
          () -> counts.clockOffsetNs() / 1e9,
          tag);
      count("missed", "Samples that the sender's own count skipped", counts.missed(), tag);
      gauge("budget.seconds", "The latency budget", () -> sensor.budgetNs() / 1e9, tag);
      addDucts(() -> running.counters().air().ducts().apply(sensor.name()), tag);
    }
    gauge(
        "weather.max.age.seconds",
        "The age at which weather is stale",
        () -> running.station().weather().maxAgeNs() / 1e9);
  }

  private void addDucts(Supplier<List<Duct>> ducts, String... tag) {
    // Of equals the first is kept, so this is the duct that holds the sensor, or else the lowest.
    Supplier<Duct> chief =
        () ->
            ducts.get().stream()
                .max(Comparator.comparing(Duct::trappingElevationDeg))
                .orElse(new Duct(Double.NaN, Double.NaN, 0));
    gauge("ducts", "Ducts in the air that is in use", () -> ducts.get().size(), tag);
    gauge(
        "duct.base.height.meters",
        "The base of the sensor's duct, or else of the lowest",
        () -> chief.get().baseHeightM(),
        tag);
    gauge("duct.top.height.meters", "The top of that duct", () -> chief.get().topHeightM(), tag);
    gauge(
        "duct.trapping.elevation.degrees",
        "Rays below this are trapped; 0 if none is",
        () -> chief.get().trappingElevationDeg(),
        tag);
  }

  private void addJournal(JournalHealth journal) {
    gauge(
        "journal.up",
        "1 while frames go into the journal, and its disk refuses nothing",
        () -> journal.isWriting() && journal.trouble().isEmpty() ? 1 : 0);
    gauge(
        "journal.sync.age.seconds",
        "Time since the journal was last forced to disk",
        () -> ageS(journal.syncedNs()));
    gauge("journal.room.bytes", "How much more of its disk it may take", journal::roomBytes);
    gauge("journal.room.seconds", "How long that will last, at its recent rate", journal::roomS);
    gauge(
        "journal.filling",
        "1 while it is time to make more room",
        () -> journal.isShortOfRoom() ? 1 : 0);
    count("journal.errors", "Operations that its disk refused", journal.errors());
    count("journal.missed", "Frames published while it was stopped", journal.missed());
  }

  private void addEngine(EngineCounters counters) {
    count("published", "Corrected frames published", counters.published());
    for (EngineCounters.Drop drop : EngineCounters.Drop.values()) {
      String[] tag = {"reason", MessageWording.label(drop)};
      count("dropped", "Samples read, then not published", counters.dropped(drop), tag);
    }
    for (FrameFlag flag : FrameFlag.values()) {
      String[] tag = {"flag", MessageWording.label(flag)};
      count("flagged", "Frames published with a flag", counters.flagged(flag), tag);
    }
    registry.getPrometheusRegistry().register(() -> histogram(counters.latency()));
    FunctionCounter.builder("refractd.spin.seconds", counters.spunNs(), ns -> ns.get() / 1e9)
        .description("Time spent spinning for samples that were due")
        .register(registry);
    addWeather(counters);
    count("tables", "Ray tables built", counters.tables());
    gauge(
        "table.build.seconds", "How long the last ray table took", () -> counters.tableNs() / 1e9);
  }

  private void addSource(SourceKind<?> kind, Supplier<AirSource.Standing> standing) {
    gauge(
        "folder.stale",
        "1 while a folder that the station names has nothing for the present time",
        () -> standing.get().lack() == null ? 0 : 1,
        "folder",
        kind.key());
    List<AirSource.Age> ages = standing.get().ages();
    for (AirSource.Age age : ages) {
      int index = ages.indexOf(age);
      gauge(
          age.metric(),
          age.help(),
          () -> standing.get().ages().get(index).seconds(),
          age.labels().toArray(String[]::new));
    }
  }

  /** Adds an input, an output or the HTTP listener. */
  void addLink(LinkState link) {
    String help = "Peers turned away by an allow list, TLS or the limit on connections";
    count("barred", help, link.barred, "link", link.url());
  }

  private void addInput(LinkState link, InputIntake intake) {
    addLink(link);
    for (RejectReason reason : RejectReason.values()) {
      String[] tags = {"input", link.url(), "reason", MessageWording.label(reason)};
      count("rejected", "Input that could not be read", intake.rejected(reason), tags);
    }
    DuplicateFilter.Member copies = intake.copies();
    if (copies != null) {
      String[] tags = {"input", link.url(), "group", copies.group()};
      count(
          "originals", "Samples and readings whose first copy came here", copies.originals(), tags);
      count("duplicates", "Second copies, which were not used", copies.duplicates(), tags);
    }
    if (link.endpoint().scheme() != Endpoint.Scheme.UDP) {
      String help = "Open connections, or 1 for an open serial port";
      gauge("input.connections", help, link.connections::get, "input", link.url());
    }
  }

  private void addOutput(LinkState link) {
    String[] tag = {"output", link.url()};
    if (link.endpoint().scheme() == Endpoint.Scheme.UDP) {
      count("unsent.datagrams", "Datagrams that could not be sent", link.lost, tag);
    } else if (link.endpoint().scheme() == Endpoint.Scheme.NATS) {
      gauge("nats.up", "1 while it is forwarding", link.connections::get, tag);
      count("nats.gaps", "Stretches of frames that could not be forwarded", link.lost, tag);
      gauge(
          "nats.unsent.frames",
          "Frames of this run that are not yet in the stream",
          link::unsent,
          tag);
    } else if (link.endpoint().isLine()) {
      addLink(link);
      gauge("output.up", "1 while a serial or dialled output is open", link.connections::get, tag);
      count(
          "output.dropped.frames",
          "Frames dropped as the line was too slow, or down",
          link.dropped,
          tag);
    } else {
      addLink(link);
      gauge("subscribers", "Subscribers connected", link.connections::get, tag);
      count("subscribers.cut", "Subscribers cut off for falling behind", link.lost, tag);
    }
  }

  String scrape() {
    return registry.scrape();
  }

  private void addWeather(EngineCounters counters) {
    for (Quantity quantity : EngineCounters.AGED) {
      String[] tag = {"quantity", quantity.stem()};
      Supplier<@Nullable WeatherReading> inUse = () -> counters.air().selected().get(quantity);
      gauge(
          "weather.age.seconds",
          "Time since the quantity last came; infinite if it never has",
          () -> ageS(inUse.get()),
          tag);
      gauge(
          "weather.doubtful",
          "1 while the value in use is suspect",
          () ->
              counters
                      .air()
                      .known()
                      .everyWeather(counters.air().sensors())
                      .anyMatch(one -> isSuspect(one.get(quantity)))
                  ? 1
                  : 0,
          tag);
    }
    Supplier<Weather> inUse = () -> counters.air().weather();
    gauge("weather.pressure.hpa", "The pressure in use", () -> inUse.get().pressureHpa());
    gauge("weather.temperature.c", "The temperature in use", () -> inUse.get().temperatureC());
    gauge("weather.humidity.pct", "The humidity in use", () -> inUse.get().humidityPct());
  }

  private static double ageS(@Nullable WeatherReading reading) {
    return reading == null ? Double.POSITIVE_INFINITY : ageS(reading.arrivedNs());
  }

  private static double ageS(long thenNs) {
    return (System.nanoTime() - thenNs) / 1e9;
  }

  private static boolean isSuspect(@Nullable WeatherReading reading) {
    return reading != null && reading.suspicion() != null;
  }

  private void count(String name, String help, AtomicLong count, String... tags) {
    if (!isRegistered(name, tags)) {
      FunctionCounter.builder("refractd." + name, count, AtomicLong::get)
          .description(help)
          .tags(tags)
          .register(registry);
    }
  }

  private void gauge(String name, String help, Supplier<Number> value, String... tags) {
    if (!isRegistered(name, tags)) {
      Gauge.builder("refractd." + name, value).description(help).tags(tags).register(registry);
    }
  }

  /** A reload meets most sensors again, and Micrometer complains of a second registration. */
  private boolean isRegistered(String name, String... tags) {
    return registry.find("refractd." + name).tags(tags).meter() != null;
  }

  private static HistogramSnapshot histogram(LatencyHistogram latency) {
    return HistogramSnapshot.builder()
        .name("refractd_latency_seconds")
        .help("Time from reaching this machine to being corrected and ready to send")
        .dataPoint(
            HistogramSnapshot.HistogramDataPointSnapshot.builder()
                .classicHistogramBuckets(
                    ClassicHistogramBuckets.of(latency.boundsS(), latency.counts()))
                .sum(latency.sumS())
                .build())
        .build();
  }
}
