package io.refractd.daemon.monitor;

import io.refractd.atmosphere.source.SourceKind;
import io.refractd.atmosphere.source.SourceKinds;
import io.refractd.daemon.engine.EngineCounters;
import io.refractd.daemon.engine.SensorCounts;
import io.refractd.daemon.journal.BuildIdentity;
import io.refractd.daemon.journal.JournalHealth;
import io.refractd.daemon.monitor.StatusReport.Alarm;
import io.refractd.daemon.monitor.StatusReport.Line;
import io.refractd.daemon.monitor.StatusReport.State;
import io.refractd.sample.FrameFlag;
import io.refractd.sample.Sensor;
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
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out each part's state at one moment, and the reason for it. */
record StationDiagnosis(RunningStation running, Moment now) {
  static final double LOSS_SHOWN_S = 300;
  private static final int FLAGS_NOT_REPORTED =
      WeatherDiagnosis.FLAGS | FrameFlag.LATE.mask() | FrameFlag.ALREADY_CORRECTED.mask();

  StatusReport status(String outage, String complaint, long startedNs, boolean withTrails) {
    EngineCounters counters = running.counters();
    LinkDiagnosis links = new LinkDiagnosis(running, now);
    StatusReport.WeatherStatus weather =
        new WeatherDiagnosis(running, now.ns()).status(links::weatherCause);
    List<StatusReport.SensorStatus> sensors =
        running.station().sensors().stream()
            .map(sensor -> sensor(sensor, weather, withTrails))
            .toList();
    List<Line> inputs = running.inputs().stream().map(links::input).toList();
    List<Line> outputs = running.outputs().stream().map(links::output).toList();
    Line journal = running.journal() == null ? null : journal(running.journal());

    List<Alarm> alarms = new ArrayList<>();
    alarms.add(new Alarm(outage.isEmpty() ? State.OK : State.ALARM, "daemon", outage));
    alarms.add(
        new Alarm(complaint.isEmpty() ? State.OK : State.WARNING, "station file", complaint));
    OptionalLong dropNs = counters.lastDrop().atNs();
    if (dropNs.isPresent() && now.ageS(dropNs.getAsLong()) < LOSS_SHOWN_S) {
      String reason = "samples were dropped " + now.since(dropNs.getAsLong()) + " ago";
      alarms.add(new Alarm(State.ALARM, "daemon", reason + "; the log says why"));
    }
    alarms.add(new Alarm(weather.state(), "weather", weather.reason()));
    for (SourceKind<?> folder : SourceKinds.ALL) {
      String lack = running.standing(folder).lack();
      if (lack != null) {
        alarms.add(new Alarm(State.WARNING, folder.key() + " folder", lack));
      }
    }
    sensors.stream()
        .filter(s -> !s.reason().equals(weather.reason()))
        .forEach(s -> alarms.add(new Alarm(s.state(), s.name(), s.reason())));
    Stream.of(inputs.stream(), outputs.stream(), Stream.ofNullable(journal))
        .flatMap(lines -> lines)
        .forEach(line -> alarms.add(new Alarm(line.state(), line.name(), line.reason())));
    alarms.removeIf(alarm -> alarm.state().compareTo(State.OK) <= 0);
    alarms.sort(Comparator.comparing(Alarm::state).reversed());

    return new StatusReport(
        running.station().name(),
        BuildIdentity.THIS.release(),
        Instant.now().truncatedTo(ChronoUnit.MILLIS).toString(),
        now.ageS(startedNs),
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

  private StatusReport.SensorStatus sensor(
      Sensor sensor, StatusReport.WeatherStatus weather, boolean withTrail) {
    SensorCounts counts = running.counters().of(sensor);
    SensorCounts.FrameSummary latest = counts.latest();
    boolean late = counts.lateness().troubleNs().stream().anyMatch(now::isRecent);
    boolean tracking = latest != null && now.isRecent(latest.seenNs());
    int doubts = latest != null && tracking ? latest.flags() & ~FLAGS_NOT_REPORTED : 0;
    State state = State.WARNING;
    String reason;
    if (sensor.model().needsWeather() && weather.state() == State.ALARM) {
      reason = weather.reason();
    } else if (doubts != 0) {
      reason = "its frames are flagged " + String.join(", ", names(doubts));
    } else if (counts.lastMissed().atNs().stream().anyMatch(now::isRecent)) {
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
                  : "silent for " + now.since(latest.seenNs());
    }
    return new StatusReport.SensorStatus(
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
        withTrail ? counts.trail().stream().map(this::point).toList() : List.of(),
        running.counters().air().ducts().apply(sensor.name()));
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

  private StatusReport.Point point(SensorCounts.FrameSummary seen) {
    return new StatusReport.Point(
        now.ageS(seen.seenNs()),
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

  private Line journal(JournalHealth health) {
    String missed =
        health.missed().get() == 0 ? "" : "; " + health.missed() + " frames are not in it";
    long syncMs = Objects.requireNonNull(running.station().journal()).syncMs();
    String trouble = health.trouble();
    State state = State.ALARM;
    String reason;
    if (!health.isWriting()) {
      reason = "stopped: " + (trouble.isEmpty() ? "the disk is too slow" : trouble) + missed;
    } else if (!trouble.isEmpty()) {
      reason = "it will soon stop: " + trouble;
    } else if (!now.isRecent(health.syncedNs() + TimeUnit.MILLISECONDS.toNanos(syncMs))) {
      reason = "nothing has reached the disk for " + now.since(health.syncedNs());
    } else if (health.isShortOfRoom()) {
      state = State.WARNING;
      reason =
          "writing, but its disk has room for only "
              + health.roomBytes() / 1_000_000
              + " MB more"
              + (Double.isFinite(health.roomS())
                  ? ", or about " + StatusReport.spell(health.roomS())
                  : "")
              + missed;
    } else if (health.wasDeleted()) {
      state = State.WARNING;
      reason = "writing, but earlier frames were deleted while it was in use";
    } else {
      state = State.OK;
      reason = "writing" + missed;
    }
    return new Line("journal", state, reason, List.of());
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
}
