package io.refractd.client;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/** Keeps a listener's exceptions out of the subscriber, and calls it no more after the end. */
final class GuardedListener implements Listener {
  private final Listener listener;
  private final AtomicLong missed = new AtomicLong();
  private boolean ended;

  GuardedListener(Listener listener) {
    this.listener = listener;
  }

  long missedSoFar() {
    return missed.get();
  }

  void end() {
    ended = true;
  }

  // The calls that can come for every sample use no lambda, which would allocate.
  @Override
  public void frame(Frame frame) {
    try {
      if (!ended) {
        listener.frame(frame);
      }
    } catch (RuntimeException e) {
      report(e);
    }
  }

  @Override
  public void disagree(Frame first, Frame second) {
    try {
      if (!ended) {
        listener.disagree(first, second);
      }
    } catch (RuntimeException e) {
      report(e);
    }
  }

  @Override
  public void unflaggedCopy(Frame frame) {
    try {
      if (!ended) {
        listener.unflaggedCopy(frame);
      }
    } catch (RuntimeException e) {
      report(e);
    }
  }

  @Override
  public void missed(long count) {
    missed.addAndGet(count);
    tell(to -> to.missed(count));
  }

  @Override
  public void silent(String url, String reason) {
    tell(to -> to.silent(url, reason));
  }

  @Override
  public void back(String url) {
    tell(to -> to.back(url));
  }

  @Override
  public void notice(String url, String message) {
    tell(to -> to.notice(url, message));
  }

  private void tell(Consumer<Listener> call) {
    try {
      if (!ended) {
        call.accept(listener);
      }
    } catch (RuntimeException e) {
      report(e);
    }
  }

  private static void report(RuntimeException e) {
    Thread thread = Thread.currentThread();
    thread.getUncaughtExceptionHandler().uncaughtException(thread, e);
  }
}
