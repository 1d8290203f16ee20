package io.refractd.tool.correct;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.IntFunction;

/**
 * Passes a stream through several threads, a batch at a time. Each thread has one batch, which it
 * takes through six steps and then fills again. At the steps that have state the threads take
 * turns, in the order of the stream, so the result is that of one thread.
 */
final class BatchPipeline {
  static final int MOST_THREADS = 16;

  /** The heap that is allowed for each thread's batch, with the models that it is using. */
  private static final long BYTES_PER_THREAD = 8 << 20;

  /** A thread's work. The steps are called in this order, again and again. */
  interface Batch {
    /** Takes the next part of the stream, in turn. Returns false if there is no more. */
    boolean read() throws IOException;

    /** Runs beside other batches. */
    void parse();

    /** Runs in turn, so it may use and change what earlier batches have left. */
    void follow();

    /** Runs in turn too, but beside the next batch's {@link #follow}, as each may be slow. */
    void track();

    /** Runs beside other batches. */
    void solve();

    /** Runs in turn. No other step may show anything to the user. */
    void write() throws IOException;
  }

  /** Lets batches through one step, one at a time and in the order of their numbers. */
  private static final class Turn {
    private long next;
    private boolean isOver;

    /** Returns false if the turn will never come. */
    synchronized boolean await(long number) throws InterruptedException {
      while (next != number && !isOver) {
        wait();
      }
      return !isOver;
    }

    synchronized void pass() {
      next++;
      notifyAll();
    }

    synchronized void end() {
      isOver = true;
      notifyAll();
    }
  }

  private final IntFunction<Batch> batches;
  private final int threads;
  private final Object reading = new Object();
  private final Turn following = new Turn();
  private final Turn tracking = new Turn();
  private final Turn writing = new Turn();
  private final CompletableFuture<Boolean> done = new CompletableFuture<>();
  private long count;
  private boolean hasEnded;

  private BatchPipeline(int threads, IntFunction<Batch> batches) {
    long affordable = Runtime.getRuntime().maxMemory() / BYTES_PER_THREAD;
    this.threads = (int) Math.max(1, Math.min(Math.min(threads, MOST_THREADS), affordable));
    this.batches = batches;
  }

  /**
   * Runs to the end of the stream. If a step fails, all earlier batches are written first, and no
   * later one is.
   *
   * @param threads the most to use; a small heap allows fewer
   * @param batches makes the batch of a thread, whose number is under {@link #MOST_THREADS}
   */
  static void run(int threads, IntFunction<Batch> batches) throws IOException {
    BatchPipeline pipeline = new BatchPipeline(threads, batches);
    pipeline.start(0);
    try {
      // Only the outcome is awaited, since a thread may be reading from a pipe that stays silent.
      pipeline.done.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof RuntimeException failure) {
        throw failure;
      }
      throw new IllegalStateException(e);
    } finally {
      pipeline.following.end();
      pipeline.tracking.end();
      pipeline.writing.end();
    }
  }

  private void start(int number) {
    Thread thread = new Thread(() -> work(number), "refractd-rows-" + number);
    thread.setDaemon(true);
    thread.setUncaughtExceptionHandler((unused, error) -> done.completeExceptionally(error));
    thread.start();
  }

  private void work(int number) {
    Batch batch = batches.apply(number);
    try {
      boolean goesOn = pass(batch);
      // Each thread starts the next, so a short file costs few of them.
      if (goesOn && number + 1 < threads) {
        start(number + 1);
      }
      while (goesOn) {
        goesOn = pass(batch);
      }
    } catch (InterruptedException e) {
      done.completeExceptionally(e);
    }
  }

  /** Takes one batch through all the steps, and says whether there may be another. */
  private boolean pass(Batch batch) throws InterruptedException {
    long number = -1;
    try {
      synchronized (reading) {
        if (hasEnded || done.isDone()) {
          return false;
        }
        number = count++;
        // The stream has ended too if the reading throws.
        hasEnded = true;
        if (!batch.read()) {
          done.complete(writing.await(number));
          return false;
        }
        hasEnded = false;
      }
      batch.parse();
      if (!following.await(number)) {
        return false;
      }
      batch.follow();
      following.pass();
      if (!tracking.await(number)) {
        return false;
      }
      batch.track();
      tracking.pass();
      batch.solve();
      if (!writing.await(number)) {
        return false;
      }
      batch.write();
      writing.pass();
      return true;
    } catch (IOException | RuntimeException e) {
      writing.await(number);
      done.completeExceptionally(e instanceof IOException io ? new UncheckedIOException(io) : e);
      return false;
    }
  }
}
