package io.refractd.tool.watch;

import io.refractd.client.Frame;
import io.refractd.client.Listener;
import io.refractd.format.wire.FrameField;
import io.refractd.support.log.Log;
import io.refractd.support.text.Decimals;
import java.util.HashMap;
import java.util.Map;

/** Prints a subscriber's frames, and logs all else that it has to say. */
final class StreamReport implements Listener {
  private final FramePrinter printer;
  private final Log log;
  private final boolean merged;
  private final FrameCopier copier = new FrameCopier();
  private final Map<String, Log.Topic> topics = new HashMap<>();

  StreamReport(FramePrinter printer, Log log, boolean merged) {
    this.printer = printer;
    this.log = log;
    this.merged = merged;
  }

  @Override
  public void frame(Frame frame) {
    printer.frame(copier.copy(frame));
  }

  @Override
  public void missed(long count) {
    // With one side, a notice has already named the frames.
    if (merged) {
      notice("missed", count + (count == 1 ? " frame" : " frames") + " came from no side");
    }
  }

  // These two are not rate-limited, since the last of them says how things stand.
  @Override
  public void silent(String url, String reason) {
    log.announce(url + " is silent: " + reason);
  }

  @Override
  public void back(String url) {
    log.announce(url + " is back");
  }

  @Override
  public void disagree(Frame first, Frame second) {
    notice("the sides disagree", name(first) + " is " + values(first) + ", but " + values(second));
  }

  @Override
  public void unflaggedCopy(Frame frame) {
    notice("flagged on one side", name(frame) + " was printed with flags, and is " + values(frame));
  }

  @Override
  public void notice(String topic, String message) {
    topics.computeIfAbsent(topic, log::topic).say(message);
  }

  private String name(Frame frame) {
    String time = FrameField.TIME.text(copier.copy(frame));
    return "sample " + frame.sample() + " of sensor " + frame.sensor() + " at " + time;
  }

  private String values(Frame frame) {
    String flags = FrameField.FLAGS.text(copier.copy(frame));
    return withSigma(frame.trueRangeM(), frame.rangeSigmaM(), 3, " m")
        + " and "
        + withSigma(frame.trueElevationDeg(), frame.elevationSigmaDeg(), 5, " deg")
        + (flags.isEmpty() ? "" : " (" + flags + ")")
        + " from "
        + frame.url();
  }

  private static String withSigma(double value, double sigma, int decimals, String unit) {
    if (Double.isNaN(value)) {
      return "no value";
    }
    String bar = Double.isNaN(sigma) ? "" : " +- " + Decimals.fixed(sigma, decimals);
    return Decimals.fixed(value, decimals) + bar + unit;
  }
}
