package io.refractd.daemon.monitor;

import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The daemon's metrics, health and status. Reading them never delays the correcting thread. */
public final class Monitor {
  private static final long STALLED_NS = TimeUnit.SECONDS.toNanos(3);

  private final PrometheusMetrics metrics = new PrometheusMetrics();
  private final long startedNs = System.nanoTime();
  private volatile @Nullable RunningStation running;
  private volatile String complaint = "";
  private volatile boolean stopping;

  public void ready(RunningStation station) {
    metrics.add(station);
    running = station;
  }

  /** Records whether a reload was taken, and any warning about it. */
  public void reloaded(RunningStation station, boolean taken, String remark) {
    metrics.reloaded(station, taken);
    running = station;
    complaint = remark;
  }

  public void stopping() {
    stopping = true;
  }

  PrometheusMetrics metrics() {
    return metrics;
  }

  /** Why corrections cannot flow, if they cannot. */
  Optional<String> outage() {
    RunningStation now = running;
    if (now == null || stopping) {
      return Optional.of(stopping ? "stopping" : "warming up");
    }
    return System.nanoTime() - now.counters().tickedNs() > STALLED_NS
        ? Optional.of("the correcting thread has stalled")
        : Optional.empty();
  }

  /** Null while it is warming up. */
  @Nullable StatusReport status(boolean withTrails) {
    RunningStation now = running;
    return now == null
        ? null
        : new StationDiagnosis(now, new Moment(System.nanoTime()))
            .status(outage().orElse(""), complaint, startedNs, withTrails);
  }
}
