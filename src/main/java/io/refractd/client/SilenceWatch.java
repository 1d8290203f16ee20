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
  private boolean silent;
  private boolean hasHeartbeats = true;

  SilenceWatch(String url, Listener listener) {
    this.url = url;
    this.listener = listener;
  }

  /** Takes note of a sample, or of a heartbeat, which does not end a lack of samples. */
  void heard(boolean sample) {
    quietTicks = 0;
    deafTicks = sample ? 0 : deafTicks;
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
    if (!silent) {
      silent = true;
      listener.silent(url, reason);
    }
  }

  /** Is told how many samples the other sides have given since this one's last. */
  void tick(long samplesSince) {
    deafTicks = samplesSince >= LEAST_SAMPLES ? deafTicks + 1 : 0;
    if (++quietTicks >= SILENT_TICKS && hasHeartbeats) {
      lost("nothing has come for 2.5 s");
    } else if (deafTicks >= SILENT_TICKS) {
      lost("it gives none of the samples that another side gives");
    }
  }
}
