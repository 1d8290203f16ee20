package io.refractd.client;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;

/** Keeps what a listener is told. */
final class Heard implements Listener {
  final List<Double> ranges = Collections.synchronizedList(new ArrayList<>());
  final List<String> events = new CopyOnWriteArrayList<>();
  final List<String> notices = new CopyOnWriteArrayList<>();
  final AtomicLong missed = new AtomicLong();

  @Override
  public void frame(Frame frame) {
    ranges.add(frame.rangeM());
  }

  @Override
  public void missed(long count) {
    missed.addAndGet(count);
  }

  @Override
  public void silent(String url, String reason) {
    events.add("silent " + url + ": " + reason);
  }

  @Override
  public void back(String url) {
    events.add("back " + url);
  }

  @Override
  public void disagree(Frame first, Frame second) {
    events.add("disagree " + first.url() + " " + first.trueRangeM() + " " + second.trueRangeM());
  }

  @Override
  public void unflaggedCopy(Frame frame) {
    events.add("unflagged " + frame.url());
  }

  @Override
  public void notice(String url, String message) {
    notices.add(message);
  }
}
