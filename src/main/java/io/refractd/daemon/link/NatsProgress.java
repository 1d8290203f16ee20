package io.refractd.daemon.link;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.refractd.daemon.engine.FrameHistory;
import io.refractd.daemon.link.NatsStoredFrames.Stored;
import io.refractd.sample.frame.StreamPosition;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Which frames a stream has, and so where forwarding goes on. That is usually after the stream's
 * last frame. But of frames that were sent and not acknowledged the stream may have any, since a
 * cluster drops those that come while it has no leader. Then it is asked for each that it has.
 */
final class NatsProgress {
  /** No run has this number, so forwarding starts at the oldest frame that is kept. */
  private static final StreamPosition OLDEST = new StreamPosition(0, 1);

  /** Far more than are ever in flight. A bookmark that is further behind came from a backup. */
  private static final int MOST_IN_DOUBT = 10_000;

  private static final Pattern BOOKMARK =
      Pattern.compile("(\\S+) (\\d{1,10}) (\\d{1,18}) (\\d{1,18})( sure)?");

  private final Path bookmark;
  private final FrameHistory history;

  /** The creation time of the stream that the rest refers to, which identifies it. */
  private String streamCreated = "";

  /** Every frame before this is in the stream, and no other is at or before {@link #index}. */
  private volatile StreamPosition next = OLDEST;

  private long index;
  private boolean inDoubt;

  /** The frames from {@link #next} on that the stream has, as far as {@link #askedIndex}. */
  private final Set<StreamPosition> ahead = new HashSet<>();

  private long askedIndex;
  private int aheadToPass;
  private long newestIndex;

  NatsProgress(Path bookmark, FrameHistory history) {
    this.bookmark = bookmark;
    this.history = history;
  }

  /** The first frame that the stream may lack. Any thread may call this. */
  StreamPosition next() {
    return next;
  }

  boolean isInDoubt() {
    return inDoubt;
  }

  /** Brings this up to date with the stream, on a new connection. */
  void reconcile(NatsStoredFrames stream, String created) throws IOException, InterruptedException {
    if (!created.equals(streamCreated)) {
      load(created);
    }
    Stored last = stream.last();
    newestIndex = last == null ? 0 : last.index();
    // A server that lost power may have lost frames that it had acknowledged.
    if (inDoubt && (last == null || last.index() >= index) && findThoseAhead(stream)) {
      aheadToPass = ahead.size();
      return;
    }
    // After a hole has been filled, the stream's last frame is not the latest that it has.
    if (!inDoubt && last != null && last.index() == index && isKept(next)) {
      settle(next);
      return;
    }
    // A restored journal lacks the runs since its backup, but the stream has all that came before.
    while (last != null && !isKept(last.position())) {
      last = stream.endOfRunBefore(last);
    }
    // A stream that has let all our frames expire must not get them again.
    settle(
        last == null
            ? next
            : new StreamPosition(last.position().run(), last.position().sequence() + 1));
  }

  /**
   * Whether a frame must be sent. Ask for each in order; it is then in doubt until it is stored.
   */
  boolean take(StreamPosition frame) {
    if (ahead.contains(frame)) {
      aheadToPass--;
      return false;
    }
    inDoubt = true;
    return true;
  }

  /** The stream has acknowledged a frame, and has all that were taken before it. */
  void stored(Stored frame) {
    newestIndex = Math.max(newestIndex, frame.index());
    if (ahead.isEmpty()) {
      next = new StreamPosition(frame.position().run(), frame.position().sequence() + 1);
      index = newestIndex;
      askedIndex = newestIndex;
    }
  }

  /** The stream has acknowledged every frame that was taken, and the next to be read is this. */
  void reached(StreamPosition position, boolean journalsEnd) {
    if (aheadToPass == 0 || journalsEnd) {
      settle(position);
    }
  }

  void save() {
    String text = streamCreated + " " + next.run() + " " + next.sequence();
    try {
      Path part = bookmark.resolveSibling(bookmark.getFileName() + ".part");
      Files.writeString(part, text + " " + index + (inDoubt ? "" : " sure"));
      Files.move(part, bookmark, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      // The journal reports a full disk; forwarding need not stop for it.
    }
  }

  private void settle(StreamPosition position) {
    next = position;
    index = newestIndex;
    askedIndex = newestIndex;
    inDoubt = false;
    ahead.clear();
    aheadToPass = 0;
  }

  private void load(String created) throws IOException {
    Matcher saved =
        BOOKMARK.matcher(Files.exists(bookmark) ? Files.readString(bookmark, ISO_8859_1) : "");
    streamCreated = created;
    settle(OLDEST);
    if (saved.matches() && saved.group(1).equals(created)) {
      next = new StreamPosition(Long.parseLong(saved.group(2)), Long.parseLong(saved.group(3)));
      inDoubt = saved.group(5) == null;
      index = Long.parseLong(saved.group(4));
      askedIndex = index;
    }
  }

  private boolean findThoseAhead(NatsStoredFrames stream) throws IOException, InterruptedException {
    while (ahead.size() < MOST_IN_DOUBT) {
      Stored frame = stream.firstAfter(askedIndex);
      if (frame == null) {
        return true;
      }
      ahead.add(frame.position());
      askedIndex = frame.index();
    }
    return false;
  }

  private boolean isKept(StreamPosition frame) throws IOException {
    try (FrameHistory.Cursor cursor = history.from(frame)) {
      return cursor != null || frame.run() == history.next().run();
    }
  }
}
