package io.refractd.client;

/** Says when one side falls silent, and when it is back. */
final class SilenceWatch {
  /** An idle daemon sends a heartbeat each second, and one of those may be lost. */
  static final long SILENT_TICKS = 2500 / Subscriber.TICK_MS;

  /** Losing the last sample or two of a pass does not make a side deaf. */
  private static final int LEAST_SAMPLES = 3;

  private final String url;
  private final Listener listener;
  private long quietTicks;
  private long deafTicks;
  private long samplesSince;
  private long excusedSamples;
  private boolean away;
  private boolean silent;
  private boolean hasHeartbeats = true;

  SilenceWatch(String url, Listener listener) {
    this.url = url;
    this.listener = listener;
  }

  /** Takes note of a sample, or of a heartbeat, which does not end a lack of samples. */
  void heard(boolean sample) {
    quietTicks = 0;
    if (sample || away) {
      // What passed while it was away says nothing of its input.
      excusedSamples = sample ? 0 : samplesSince;
      deafTicks = 0;
      away = false;
    }
    if (silent && deafTicks < SILENT_TICKS) {
      silent = false;
      listener.back(url);
    }
  }

  /** Other formats have no heartbeats, so their silence means nothing. */
  void expectHeartbeats(boolean expected) {
    hasHeartbeats = expected;
  }

  void lost(String reason) {
    away = true;
    report(reason);
  }

  private void report(String reason) {
    if (!silent) {
      silent = true;
      listener.silent(url, reason);
    }
  }

  /** Is told how many samples the other sides have given since this one's last. */
  void tick(long samples) {
    samplesSince = samples;
    deafTicks = samples - excusedSamples >= LEAST_SAMPLES ? deafTicks + 1 : 0;
    if (++quietTicks >= SILENT_TICKS && hasHeartbeats) {
      lost("nothing has come for 2.5 s");
    } else if (deafTicks >= SILENT_TICKS) {
      report("it gives none of the samples that another side gives");
    }
  }
}
