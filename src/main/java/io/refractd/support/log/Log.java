package io.refractd.support.log;

import io.refractd.support.text.DayTime;
import io.refractd.support.text.Timestamps;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.agrona.concurrent.ManyToOneConcurrentArrayQueue;

/** The operator's log. Any thread may add a line without waiting, and one thread writes them. */
public final class Log implements AutoCloseable {
  private static final int LINES_PER_WINDOW = 5;
  private static final long WINDOW_NS = TimeUnit.SECONDS.toNanos(30);
  private static final long POLL_MS = 100;

  private record Line(long timeNs, String text) {}

  private final Consumer<String> out;
  private final Queue<Line> queue = new ManyToOneConcurrentArrayQueue<>(1024);
  private final List<Topic> topics = new CopyOnWriteArrayList<>();
  private final ScheduledExecutorService writer;
  private long windowStartNs = System.nanoTime();

  @SuppressWarnings("FutureReturnValueIgnored") // it runs until closed
  public Log(Consumer<String> out) {
    this.out = out;
    writer = BackgroundThreads.scheduled("refractd-log");
    writer.scheduleWithFixedDelay(() -> write(false), POLL_MS, POLL_MS, TimeUnit.MILLISECONDS);
  }

  /** A source of messages with its own rate limit, so that a noisy source hides no other. */
  public Topic topic(String name) {
    Topic topic = new Topic(name);
    topics.add(topic);
    return topic;
  }

  /** Writes a line now, after those that wait. Not for the correcting thread. */
  public synchronized void announce(String text) {
    write(false);
    print(new Line(Timestamps.nowNs(), text));
  }

  @Override
  public void close() {
    writer.shutdown();
    write(true);
  }

  private synchronized void write(boolean closing) {
    for (Line line = queue.poll(); line != null; line = queue.poll()) {
      print(line);
    }
    if (closing || System.nanoTime() - windowStartNs > WINDOW_NS) {
      windowStartNs = System.nanoTime();
      topics.forEach(Topic::endWindow);
    }
  }

  private void print(Line line) {
    out.accept(DayTime.show(line.timeNs()) + " " + line.text());
  }

  /** Logs its first few messages in each window. It counts the rest, and shows the last of them. */
  public final class Topic {
    private final String name;
    private final AtomicInteger linesLeft = new AtomicInteger(LINES_PER_WINDOW);
    private final AtomicLong suppressed = new AtomicLong();
    private volatile String last = "";

    private Topic(String name) {
      this.name = name;
    }

    public void say(String message) {
      boolean allowed = linesLeft.get() > 0 && linesLeft.getAndDecrement() > 0;
      if (!allowed || !queue.offer(new Line(Timestamps.nowNs(), name + ": " + message))) {
        last = message;
        suppressed.incrementAndGet();
      }
    }

    /**
     * Logs a message that must not be left out. It may wait, so is not for the correcting thread.
     */
    public void insist(String message) {
      if (!queue.offer(new Line(Timestamps.nowNs(), name + ": " + message))) {
        announce(name + ": " + message);
      }
    }

    private void endWindow() {
      long count = suppressed.getAndSet(0);
      // While messages are being suppressed, only the summary is logged.
      linesLeft.set(count > 0 ? 0 : LINES_PER_WINDOW);
      if (count > 0) {
        print(new Line(Timestamps.nowNs(), name + ": " + count + " more; the last: " + last));
      }
    }
  }
}
