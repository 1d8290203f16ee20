package io.refractd.support.log;

import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Threads for housekeeping, which never keep the JVM alive. */
public final class BackgroundThreads {
  private BackgroundThreads() {}

  /** Makes a daemon thread, and does not start it. */
  public static Thread daemon(String name, Runnable task) {
    Thread thread = new Thread(task, name);
    thread.setDaemon(true);
    return thread;
  }

  public static ScheduledExecutorService scheduled(String name) {
    return Executors.newSingleThreadScheduledExecutor(task -> daemon(name, task));
  }

  /** One thread, which is there only while there is work, and so needs no closing. */
  public static Executor onDemand(String name) {
    return new ThreadPoolExecutor(
        0, 1, 10, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), task -> daemon(name, task));
  }

  public static void join(Thread thread, long longestMs) {
    try {
      thread.join(longestMs);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Runs tasks that mostly wait, all at once, and returns when they have ended. */
  public static void together(List<Runnable> tasks) {
    List<Thread> threads = tasks.stream().map(task -> daemon("refractd-stop", task)).toList();
    threads.forEach(Thread::start);
    threads.forEach(thread -> join(thread, 0));
  }
}
