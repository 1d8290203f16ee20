package io.refractd.daemon.link;

import io.refractd.support.log.BackgroundThreads;
import java.io.IOException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A thread that keeps a link up, waiting twice as long after each failure. */
public final class Reconnector {
  private static final long FIRST_WAIT_MS = 100;

  /** A link that stayed up this long is retried quickly; after a shorter one the wait grows. */
  private static final long STABLE_NS = TimeUnit.SECONDS.toNanos(2);

  /** Opens the link and returns when it is lost, or throws if it cannot be opened. */
  public interface Attempt {
    void run() throws IOException, InterruptedException;
  }

  private final LinkState link;
  private final long longestWaitMs;
  private final CountDownLatch stop = new CountDownLatch(1);
  private @Nullable Thread thread;

  public Reconnector(LinkState link, long longestWaitMs) {
    this.link = link;
    this.longestWaitMs = longestWaitMs;
  }

  public void start(String name, Attempt attempt) {
    thread = BackgroundThreads.daemon(name, () -> keepUp(attempt));
    thread.start();
  }

  public boolean isStopped() {
    return stop.getCount() == 0;
  }

  public void stop() {
    stop.countDown();
    if (thread != null) {
      thread.interrupt();
      BackgroundThreads.join(thread, 500);
    }
  }

  static long nextWaitMs(long waitMs, long lastedNs, long longestWaitMs) {
    return lastedNs >= STABLE_NS
        ? FIRST_WAIT_MS
        : Math.min(longestWaitMs, Math.max(FIRST_WAIT_MS, 2 * waitMs));
  }

  private void keepUp(Attempt attempt) {
    long waitMs = 0;
    String lastCause = "";
    try {
      while (!stop.await(waitMs, TimeUnit.MILLISECONDS)) {
        long startNs = System.nanoTime();
        long lastedNs = 0;
        try {
          attempt.run();
          lastedNs = System.nanoTime() - startNs;
          lastCause = "";
        } catch (IOException | RuntimeException e) {
          String cause = Sockets.cause(e);
          link.trouble(cause);
          if (!cause.equals(lastCause) && !isStopped()) {
            link.say(cause + "; trying again until it works");
          }
          lastCause = cause;
        }
        waitMs = nextWaitMs(waitMs, lastedNs, longestWaitMs);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
