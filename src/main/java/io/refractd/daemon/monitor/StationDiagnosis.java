package io.refractd.daemon.monitor;

import io.refractd.daemon.engine.EngineCounters;
import io.refractd.daemon.engine.InputIntake;
import io.refractd.daemon.engine.SensorCounts;
import io.refractd.daemon.journal.BuildIdentity;
import io.refractd.daemon.journal.JournalHealth;
import io.refractd.daemon.link.LinkState;
import io.refractd.daemon.monitor.StatusReport.Line;
import io.refractd.daemon.monitor.StatusReport.State;
import io.refractd.sample.frame.FrameFlag;
import io.refractd.station.Endpoint;
import io.refractd.station.Sensor;
import io.refractd.support.text.Decimals;
import io.refractd.support.text.MessageWording;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out each part's state at one moment, and the reason for it. */
record StationDiagnosis(RunningStation watched, long nowNs) {
  /** What happened within this long is news; a sensor that is silent for longer is idle. */
  private static final long RECENT_NS = TimeUnit.SECONDS.toNanos(10);

  private static final long LOSS_NEWS_NS = TimeUnit.MINUTES.toNanos(5);

  StatusReport status(String illness, String complaint, long startedNs, boolean withTrails) {
    EngineCounters counters = watched.counters();
    StatusReport.Air weather = new WeatherDiagnosis(watched, nowNs).status(this::weatherCause);
    List<StatusReport.Instrument> sensors =
        watched.station().sensors().stream()
            .map(sensor -> sensor(sensor, weather, withTrails))
            .toList();
    List<Line> inputs = watched.inputs().stream().map(this::input).toList();
    List<Line> outputs = watched.outputs().stream().map(this::output).toList();
    Line journal = watched.journal() == null ? null : journal(watched.journal());

    List<StatusReport.Alarm> alarms = new ArrayList<>();
    alarms.add(
        new StatusReport.Alarm(illness.isEmpty() ? State.OK : State.ALARM, "daemon", illness));
    alarms.add(
        new StatusReport.Alarm(
            complaint.isEmpty() ? State.OK : State.WARNING, "station file", complaint));
    counters.lastDrop().atNs().stream()
        .filter(ns -> nowNs - ns < LOSS_NEWS_NS)
        .forEach(
            ns ->
                alarms.add(
                    new StatusReport.Alarm(
                        State.ALARM,
                        "daemon",
                        "samples were dropped " + since(ns) + " ago; the log says why")));
    alarms.add(new StatusReport.Alarm(weather.state(), "weather", weather.reason()));
    sensors.stream()
        .filter(s -> !s.reason().equals(weather.reason()))
        .forEach(s -> alarms.add(new StatusReport.Alarm(s.state(), s.name(), s.reason())));
    Stream.of(inputs.stream(), outputs.stream(), Stream.ofNullable(journal))
        .flatMap(lines -> lines)
        .forEach(
            line -> alarms.add(new StatusReport.Alarm(line.state(), line.name(), line.reason())));
    alarms.removeIf(alarm -> alarm.state().compareTo(State.OK) <= 0);
    alarms.sort(Comparator.comparing(StatusReport.Alarm::state).reversed());

    return new StatusReport(
        watched.station().name(),
        BuildIdentity.THIS.release(),
        Instant.now().truncatedTo(ChronoUnit.MILLIS).toString(),
        ageS(startedNs),
        alarms.isEmpty() ? State.OK : alarms.get(0).state(),
        alarms,
        counters.published().get(),
        Stream.of(EngineCounters.Drop.values())
            .mapToLong(drop -> counters.dropped(drop).get())
            .sum(),
        weather,
        sensors,
        inputs,
        outputs,
        journal,
        new StatusReport.Latency(
            Arrays.stream(counters.latency().boundsS())
                .filter(Double::isFinite)
                .mapToObj(s -> (double) Math.round(1e6 * s))
                .toList(),
            Arrays.stream(counters.latency().counts()).boxed().toList()));
  }

  /** Blames the inputs that have given weather, or else those that are there for nothing else. */
  private String weatherCause() {
    List<RunningStation.Input> able =
        watched.inputs().stream().filter(input -> input.format().carriesWeather()).toList();
    List<RunningStation.Input> suspects =
        Stream.<Predicate<RunningStation.Input>>of(
                input -> input.intake().hasGivenWeather(),
                input ->
                    watched.station().sensors().stream()
                        .noneMatch(sensor -> input.format().carriesMeasurementsOf(sensor.id())),
                input -> true)
            .map(test -> able.stream().filter(test).toList())
            .filter(found -> !found.isEmpty())
            .findFirst()
            .orElse(List.of());
    return suspects.isEmpty()
        ? "no input carries weather"
        : suspects.stream()
            .map(
                input -> {
                  Line line = input(input);
                  if (line.state().compareTo(State.OK) <= 0) {
                    return "none comes from " + line.name() + unused(input);
                  }
                  return line.reason().contains(input.link().endpoint().host())
                      ? line.reason()
                      : line.name() + ": " + line.reason();
                })
            .collect(Collectors.joining("; "));
  }

  private StatusReport.Instrument sensor(
      Sensor sensor, StatusReport.Air weather, boolean withTrail) {
    SensorCounts counts = watched.counters().of(sensor);
    SensorCounts.Glimpse latest = counts.latest();
    boolean late = counts.lateness().troubleNs().stream().anyMatch(this::isRecent);
    boolean tracking = latest != null && isRecent(latest.seenNs());
    int doubts =
        latest == null || !tracking
            ? 0
            : latest.flags()
                & ~(WeatherDiagnosis.FLAGS
                    | FrameFlag.LATE.mask()
                    | FrameFlag.ALREADY_CORRECTED.mask());
    State state = State.WARNING;
    String reason;
    if (sensor.model().needsWeather() && weather.state() == State.ALARM) {
      reason = weather.reason();
    } else if (doubts != 0) {
      reason = "its frames are flagged " + String.join(", ", names(doubts));
    } else if (counts.lastMissed().atNs().stream().anyMatch(this::isRecent)) {
      reason = "its count is skipping: samples are being lost on the way here";
    } else if (late) {
      reason = whyLate(sensor, counts.clockOffsetNs());
    } else {
      state = tracking ? State.OK : State.IDLE;
      reason =
          latest == null
              ? "no samples yet"
              : tracking
                  ? "tracking at " + Decimals.fixed(latest.elevationDeg(), 1) + " deg"
                  : "silent for " + since(latest.seenNs());
    }
    return new StatusReport.Instrument(
        sensor.name(),
        state,
        reason,
        sensor.id(),
        sensor.isLaser() ? "laser" : "radar",
        sensor.model().name().toString(),
        sensor.budgetNs() / 1e3,
        counts.samples().get(),
        counts.late().get(),
        counts.missed().get(),
        latest == null ? null : point(latest),
        withTrail ? counts.trail().stream().map(this::point).toList() : List.of());
  }

  private static String whyLate(Sensor sensor, double clockOffsetNs) {
    String fate = " are being " + (sensor.dropsLate() ? "dropped" : "flagged late");
    if (sensor.maxAgeNs() != Sensor.ANY_AGE && Math.abs(clockOffsetNs) > sensor.maxAgeNs()) {
      return "samples tagged "
          + Decimals.fixed(Math.abs(clockOffsetNs) / 1e9, 3)
          + (clockOffsetNs > 0 ? " s behind" : " s ahead of")
          + " this machine's clock, which is over max_age_ms,"
          + fate;
    }
    return "samples over the budget of "
        + Decimals.plain(sensor.budgetNs() / 1e3)
        + " us"
        + (sensor.maxAgeNs() == Sensor.ANY_AGE ? "" : ", or over max_age_ms,")
        + fate;
  }

  private StatusReport.Point point(SensorCounts.Glimpse seen) {
    return new StatusReport.Point(
        ageS(seen.seenNs()),
        seen.target(),
        known(seen.azimuthDeg()),
        known(seen.elevationDeg()),
        known(seen.rangeM()),
        known(seen.rangeCorrectionM()),
        known(seen.rangeSigmaM()),
        known(seen.elevationCorrectionDeg()),
        known(seen.elevationSigmaDeg()),
        seen.latencyNs() / 1e3,
        names(seen.flags()));
  }

  private Line input(RunningStation.Input input) {
    LinkState link = input.link();
    InputIntake.Rejection rejection = input.intake().lastRejection();
    OptionalLong heardNs = input.intake().heardNs();
    Endpoint.Scheme scheme = link.endpoint().scheme();
    if (link.connections().get() == 0
        && (scheme == Endpoint.Scheme.SERIAL || scheme == Endpoint.Scheme.TCP_CONNECT)) {
      return line(link, State.ALARM, link.trouble());
    }
    if (rejection != null && nowNs - rejection.atNs() < 6 * RECENT_NS) {
      return line(
          link,
          State.WARNING,
          "rejected " + since(rejection.atNs()) + " ago: " + rejection.cause());
    }
    if (heardNs.isPresent() && isRecent(heardNs.getAsLong())) {
      return line(link, State.OK, "receiving" + unused(input));
    }
    if (!unused(input).isEmpty()) {
      return quiet(
          link,
          "nothing usable"
              + (heardNs.isPresent() ? " for " + since(heardNs.getAsLong()) : " yet")
              + unused(input));
    }
    return quiet(
        link,
        heardNs.isPresent() ? "silent for " + since(heardNs.getAsLong()) : "nothing has come yet");
  }

  private String unused(RunningStation.Input input) {
    List<String> names = input.intake().unusedMessages().names(nowNs);
    return names.isEmpty() ? "" : " (not used: " + String.join(", ", names) + ")";
  }

  private Line output(LinkState link) {
    LinkState.Event loss = link.lastLoss();
    long connections = link.connections().get();
    boolean lost = loss != null && nowNs - loss.atNs() < LOSS_NEWS_NS;
    if (link.endpoint().scheme() == Endpoint.Scheme.NATS && (connections == 0 || !lost)) {
      String waiting = "; " + link.unsent() + " frames wait in the journal";
      return connections == 0
          ? line(link, State.ALARM, link.trouble() + waiting)
          : line(link, State.OK, "forwarding" + (link.unsent() > 0 ? waiting : ""));
    }
    if (loss != null && lost) {
      return line(link, State.WARNING, since(loss.atNs()) + " ago, " + loss.text());
    }
    if (link.endpoint().scheme() == Endpoint.Scheme.UDP) {
      return line(link, State.OK, "sending");
    }
    return connections == 0
        ? quiet(link, "no subscriber")
        : line(link, State.OK, connections + (connections == 1 ? " subscriber" : " subscribers"));
  }

  /** A link that is quiet because its peer is being turned away is not merely idle. */
  private Line quiet(LinkState link, String reason) {
    LinkState.Event refusal = link.lastRefusal();
    return refusal != null && nowNs - refusal.atNs() < 6 * RECENT_NS
        ? line(link, State.WARNING, reason + ": " + refusal.text())
        : line(link, State.IDLE, reason);
  }

  private Line journal(JournalHealth health) {
    String missed =
        health.missed().get() == 0 ? "" : "; " + health.missed() + " frames are not in it";
    long overdueNs =
        nowNs
            - health.syncedNs()
            - TimeUnit.MILLISECONDS.toNanos(
                Objects.requireNonNull(watched.station().journal()).syncMs());
    if (!health.isWriting()) {
      return new Line(
          "journal",
          State.ALARM,
          "stopped: "
              + (health.trouble().isEmpty() ? "the disk is too slow" : health.trouble())
              + missed,
          List.of());
    }
    if (!health.trouble().isEmpty() || overdueNs > RECENT_NS) {
      return new Line(
          "journal",
          State.ALARM,
          health.trouble().isEmpty()
              ? "nothing has reached the disk for " + since(health.syncedNs())
              : "it will soon stop: " + health.trouble(),
          List.of());
    }
    return health.wasDeleted()
        ? new Line(
            "journal",
            State.WARNING,
            "writing, but earlier frames were deleted while it was in use",
            List.of())
        : new Line("journal", State.OK, "writing" + missed, List.of());
  }

  private static Line line(LinkState link, State state, String reason) {
    return new Line(
        link.url(),
        state,
        reason,
        link.peers().stream()
            .map(
                peer ->
                    new Line(
                        peer.name(),
                        peer.blocked() ? State.WARNING : State.OK,
                        peer.blocked() ? "is not keeping up" : peer.doing(),
                        List.<Line>of()))
            .toList());
  }

  private static List<String> names(int flags) {
    return Stream.of(FrameFlag.values())
        .filter(flag -> flag.isIn(flags))
        .map(MessageWording::label)
        .toList();
  }

  static @Nullable Double known(double value) {
    return Double.isFinite(value) ? value : null;
  }

  private boolean isRecent(long thenNs) {
    return nowNs - thenNs < RECENT_NS;
  }

  private double ageS(long thenNs) {
    return Math.max(0, Math.round((nowNs - thenNs) / 1e6)) / 1e3;
  }

  private String since(long thenNs) {
    return StatusReport.spell(ageS(thenNs));
  }
}
