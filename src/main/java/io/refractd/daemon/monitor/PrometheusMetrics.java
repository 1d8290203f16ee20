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
import io.refractd.daemon.engine.EngineCounters;
import io.refractd.daemon.engine.InputIntake;
import io.refractd.daemon.engine.LatencyHistogram;
import io.refractd.daemon.engine.SensorCounts;
import io.refractd.daemon.journal.JournalHealth;
import io.refractd.daemon.link.LinkState;
import io.refractd.format.wire.RejectReason;
import io.refractd.sample.frame.FrameFlag;
import io.refractd.sample.weather.WeatherReading;
import io.refractd.station.Endpoint;
import io.refractd.station.Sensor;
import io.refractd.support.text.MessageWording;
import io.refractd.support.unit.Quantity;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/**
 * The daemon's counts as Prometheus metrics. A scrape only reads atomic values: it takes no lock
 * that the correcting thread takes, and gives that thread no task. Micrometer holds each count
 * weakly, and its owner keeps it alive.
 */
final class PrometheusMetrics {
  /**
   * A reload replaces these. A sensor that has gone keeps its counts, so that the sums still hold.
   */
  private static final List<String> SETTINGS =
      List.of("refractd.budget.seconds", "refractd.weather.max.age.seconds");

  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);

  private final Map<Boolean, AtomicLong> reloads =
      Map.of(true, new AtomicLong(), false, new AtomicLong());

  PrometheusMetrics() {
    Gauge.builder("jvm.threads.live", () -> Thread.activeCount())
        .description("Threads now running")
        .register(registry);
    new JvmMemoryMetrics().bindTo(registry);
    new FileDescriptorMetrics().bindTo(registry);
    new UptimeMetrics().bindTo(registry);
  }

  void add(RunningStation watched) {
    addSensors(watched);
    addEngine(watched.counters());
    watched.inputs().forEach(input -> addInput(input.link(), input.intake()));
    watched.outputs().forEach(this::addOutput);
    if (watched.journal() != null) {
      addJournal(watched.journal());
    }
    reloads.forEach(
        (taken, count) ->
            count(
                "reloads",
                "Reloads of the station file",
                count,
                "result",
                taken ? "taken" : "refused"));
  }

  void reloaded(RunningStation watched, boolean taken) {
    registry.getMeters().stream()
        .filter(meter -> SETTINGS.contains(meter.getId().getName()))
        .forEach(registry::remove);
    addSensors(watched);
    Objects.requireNonNull(reloads.get(taken)).incrementAndGet();
  }

  private void addSensors(RunningStation watched) {
    for (Sensor sensor : watched.station().sensors()) {
      SensorCounts counts = watched.counters().of(sensor);
      count("samples", "Samples read", counts.samples(), "sensor", sensor.name());
      count(
          "late", "Samples over their budget or their age", counts.late(), "sensor", sensor.name());
      count(
          "late.runs",
          "Runs of ten or more late samples",
          counts.lateness().runs(),
          "sensor",
          sensor.name());
      gauge(
          "clock.offset.seconds",
          "This machine's clock as the last sample came, less its tag",
          () -> counts.clockOffsetNs() / 1e9,
          "sensor",
          sensor.name());
      count(
          "missed",
          "Samples that the sender's own count skipped",
          counts.missed(),
          "sensor",
          sensor.name());
      gauge(
          "budget.seconds",
          "The latency budget",
          () -> sensor.budgetNs() / 1e9,
          "sensor",
          sensor.name());
    }
    gauge(
        "weather.max.age.seconds",
        "The age at which weather is stale",
        () -> watched.station().weather().maxAgeNs() / 1e9);
  }

  private void addJournal(JournalHealth journal) {
    gauge(
        "journal.up",
        "1 while frames go into the journal, and its disk refuses nothing",
        () -> journal.isWriting() && journal.trouble().isEmpty() ? 1 : 0);
    gauge(
        "journal.sync.age.seconds",
        "Time since the journal was last forced to disk",
        () -> (System.nanoTime() - journal.syncedNs()) / 1e9);
    count("journal.errors", "Operations that its disk refused", journal.errors());
    count("journal.missed", "Frames published while it was stopped", journal.missed());
  }

  private void addEngine(EngineCounters counters) {
    count("published", "Corrected frames published", counters.published());
    for (EngineCounters.Drop drop : EngineCounters.Drop.values()) {
      count(
          "dropped",
          "Samples read, then not published",
          counters.dropped(drop),
          "reason",
          MessageWording.label(drop));
    }
    for (FrameFlag flag : FrameFlag.values()) {
      count(
          "flagged",
          "Frames published with a flag",
          counters.flagged(flag),
          "flag",
          MessageWording.label(flag));
    }
    registry.getPrometheusRegistry().register(() -> histogram(counters.latency()));
    addWeather(counters);
    count("tables", "Ray tables built", counters.tables());
    gauge(
        "table.build.seconds", "How long the last ray table took", () -> counters.tableNs() / 1e9);
    gauge(
        "sounding.age.seconds",
        "The age of the sounding in use; infinite if there is none",
        () ->
            counters.weather().soundingNs().stream()
                .mapToDouble(ns -> (System.nanoTime() - ns) / 1e9)
                .findAny()
                .orElse(Double.POSITIVE_INFINITY));
  }

  /** Adds an input, an output or the HTTP listener. */
  void addLink(LinkState link) {
    count(
        "barred",
        "Peers turned away by an allow list, TLS or the limit on connections",
        link.barred(),
        "link",
        link.url());
  }

  private void addInput(LinkState link, InputIntake intake) {
    addLink(link);
    for (RejectReason reason : RejectReason.values()) {
      count(
          "rejected",
          "Input that could not be read",
          intake.rejected(reason),
          "input",
          link.url(),
          "reason",
          MessageWording.label(reason));
    }
    if (link.endpoint().scheme() != Endpoint.Scheme.UDP) {
      gauge(
          "input.connections",
          "Open connections, or 1 for an open serial port",
          link.connections()::get,
          "input",
          link.url());
    }
  }

  private void addOutput(LinkState link) {
    if (link.endpoint().scheme() == Endpoint.Scheme.UDP) {
      count(
          "unsent.datagrams",
          "Datagrams that could not be sent",
          link.lost(),
          "output",
          link.url());
    } else if (link.endpoint().scheme() == Endpoint.Scheme.NATS) {
      gauge("nats.up", "1 while it is forwarding", link.connections()::get, "output", link.url());
      count(
          "nats.gaps",
          "Stretches of frames that could not be forwarded",
          link.lost(),
          "output",
          link.url());
      gauge(
          "nats.unsent.frames",
          "Frames of this run that are not yet in the stream",
          link::unsent,
          "output",
          link.url());
    } else {
      addLink(link);
      gauge("subscribers", "Subscribers connected", link.connections()::get, "output", link.url());
      count(
          "subscribers.cut",
          "Subscribers cut off for falling behind",
          link.lost(),
          "output",
          link.url());
    }
  }

  String scrape() {
    return registry.scrape();
  }

  private void addWeather(EngineCounters counters) {
    for (Quantity quantity : EngineCounters.AGED) {
      gauge(
          "weather.age.seconds",
          "Time since the quantity last came; infinite if it never has",
          () -> {
            WeatherReading reading = counters.weather().selected().get(quantity);
            return reading == null
                ? Double.POSITIVE_INFINITY
                : (System.nanoTime() - reading.arrivedNs()) / 1e9;
          },
          "quantity",
          quantity.stem());
      gauge(
          "weather.doubtful",
          "1 while the value in use is suspect",
          () -> {
            WeatherReading reading = counters.weather().selected().get(quantity);
            return reading == null || reading.suspicion() == null ? 0 : 1;
          },
          "quantity",
          quantity.stem());
    }
    gauge(
        "weather.pressure.hpa",
        "The pressure in use",
        () -> counters.weather().weather().pressureHpa());
    gauge(
        "weather.temperature.c",
        "The temperature in use",
        () -> counters.weather().weather().temperatureC());
    gauge(
        "weather.humidity.pct",
        "The humidity in use",
        () -> counters.weather().weather().humidityPct());
  }

  private void count(String name, String help, AtomicLong count, String... tags) {
    if (isRegistered(name, tags)) {
      return;
    }
    FunctionCounter.builder("refractd." + name, count, AtomicLong::get)
        .description(help)
        .tags(tags)
        .register(registry);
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
