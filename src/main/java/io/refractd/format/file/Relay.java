package io.refractd.format.file;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/**
 * Hands steps from a file's reader to a second thread, which takes them in order, so the result is
 * that of one thread. Remarks go the same way, to keep their place. After a step that fails, no
 * later one is taken. A short file never starts the thread.
 */
public final class Relay implements FileRemarks, AutoCloseable {
  private static final int BATCH_STEPS = 512;

  /** A sample takes a kilobyte, so only so many should wait. */
  public static final int SAMPLES_AHEAD = 2048;

  private final FileRemarks remarks;
  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(work -> new Thread(work, "refractd-rows"));
  private final Executor executor;
  private final int mostBatches;
  private final Queue<CompletableFuture<?>> sent = new ArrayDeque<>();
  private CompletableFuture<?> last = CompletableFuture.completedFuture(true);
  private List<Runnable> batch = new ArrayList<>(BATCH_STEPS);
  private boolean hasFailed;

  /**
   * Starts no thread yet.
   *
   * @param threads with one, the reader takes the steps itself
   * @param mostWaiting how many steps the reader may get ahead
   */
  public Relay(FileRemarks remarks, int threads, int mostWaiting) {
    mostBatches = mostWaiting / BATCH_STEPS;
    this.remarks = remarks;
    executor = threads > 1 ? thread : Runnable::run;
  }

  /** The step must use nothing that the reader goes on to change. */
  public void post(Runnable step) {
    batch.add(step);
    if (batch.size() == BATCH_STEPS) {
      List<Runnable> full = batch;
      batch = new ArrayList<>(BATCH_STEPS);
      last = last.thenRunAsync(() -> full.forEach(Runnable::run), executor);
      sent.add(last);
      if (sent.size() > mostBatches) {
        await(sent.remove());
      }
    }
  }

  @Override
  public void complain(long line, String cause) {
    post(() -> remarks.complain(line, cause));
  }

  @Override
  public void warn(long line, String text) {
    post(() -> remarks.warn(line, text));
  }

  /** Returns when all steps have been taken. */
  @Override
  public void close() {
    try {
      if (!hasFailed) {
        await(last);
        batch.forEach(Runnable::run);
      }
    } finally {
      thread.shutdown();
    }
  }

  private void await(CompletableFuture<?> steps) {
    try {
      steps.join();
    } catch (CompletionException e) {
      hasFailed = true;
      throw e.getCause() instanceof RuntimeException failure ? failure : e;
    }
  }
}
