package io.refractd.daemon.journal;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.refractd.sample.Sample;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** Reads one segment's intact entries and skips any damage, even while it is being written. */
final class SegmentReader implements Closeable {
  private static final int WINDOW_BYTES = 1 << 16;
  private static final Pattern FIRST_LINE = Pattern.compile(EntryKind.MARK + "(\\d{1,9})\n");

  private final Path path;
  private final FileChannel file;
  private final Consumer<String> damage;
  private final CRC32 crc = new CRC32();
  private final UnsafeBuffer view = new UnsafeBuffer();
  private ByteBuffer window = ByteBuffer.allocate(0);
  private final int version;
  private final boolean laterFormat;
  private long windowAt;
  private int windowBytes;
  private long at;
  private long usedBytes;
  private long reportedAt = -1;
  private int payloadAt;
  private int payloadBytes;

  /**
   * Opens a segment.
   *
   * @param damage hears of each stretch that cannot be read
   */
  SegmentReader(Path path, Consumer<String> damage) throws IOException {
    this.path = path;
    this.damage = damage;
    file = FileChannel.open(path);
    load(0, 1);
    Matcher line =
        FIRST_LINE.matcher(new String(window.array(), 0, Math.min(64, windowBytes), ISO_8859_1));
    version = line.lookingAt() ? Integer.parseInt(line.group(1)) : EntryKind.FORMAT_VERSION;
    laterFormat = version > EntryKind.FORMAT_VERSION;
    if (laterFormat) {
      String cause = "it says that it has format " + line.group(1) + ", from a later release";
      damage.accept(path + " is passed over: " + cause);
    }
    at = line.lookingAt() ? line.end() : 0;
    usedBytes = at;
  }

  /** Moves to the next entry; null if there is none yet. */
  @Nullable EntryKind next() throws IOException {
    if (laterFormat) {
      return null;
    }
    EntryKind kind = entryAt(at);
    if (kind == null) {
      kind = entryAfresh(at);
    }
    if (kind == null) {
      boolean committed = load(at, 1) && view.getByte((int) (at - windowAt)) != 0;
      long found = search();
      // The writer may have added the entry during the search, so read it again.
      kind = entryAfresh(at);
      if (kind == null && (found >= 0 || committed) && reportedAt != at) {
        reportedAt = at;
        damage.accept(
            path
                + (found >= 0
                    ? ": bytes " + at + " to " + (found - 1) + " are damaged"
                    : ": the end is torn, from byte " + at));
      }
      if (kind == null && found >= 0) {
        at = found;
        kind = entryAt(at);
      }
    }
    if (kind != null) {
      at += EntryKind.FRAMING_BYTES + payloadBytes;
      usedBytes = Math.max(usedBytes, at);
    }
    return kind;
  }

  /** The present entry's payload, valid until the next call. */
  ByteBuffer payload() {
    return window.clear().position(payloadAt).limit(payloadAt + payloadBytes);
  }

  /** Reads the present entry, which is a sample of the kind that {@link #next} gave. */
  void sample(EntryKind kind, Sample into) {
    if (kind == EntryKind.SAMPLE) {
      into.unpack(view, payloadAt, payloadBytes);
    } else {
      EarlierEntries.readFrame(payload(), version, into);
    }
  }

  int version() {
    return version;
  }

  /** Whether it is of a later format, and so must be neither read nor changed. */
  boolean isLaterFormat() {
    return laterFormat;
  }

  /** Once all is read: the length beyond which there are only zeros. */
  long usedBytes() {
    return usedBytes;
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  /** The offset of the next intact entry, or −1 if there is none. */
  private long search() throws IOException {
    for (long from = at; load(from, 1); from++) {
      int i = (int) (from - windowAt);
      if (i + Long.BYTES <= windowBytes && view.getLong(i) == 0) {
        from += Long.BYTES - 1;
      } else if (view.getByte(i) != 0) {
        usedBytes = Math.max(usedBytes, from + 1);
        if (from > at && entryAt(from) != null) {
          return from;
        }
      }
    }
    return -1;
  }

  private @Nullable EntryKind entryAfresh(long from) throws IOException {
    windowBytes = 0;
    return entryAt(from);
  }

  private @Nullable EntryKind entryAt(long from) throws IOException {
    long word =
        load(from, EntryKind.WORD_BYTES) ? view.getLong((int) (from - windowAt), LITTLE_ENDIAN) : 0;
    EntryKind kind = EntryKind.of(word);
    payloadBytes = EntryKind.payloadBytes(word);
    if (kind == null || !load(from, EntryKind.FRAMING_BYTES + payloadBytes)) {
      return null;
    }
    payloadAt = (int) (from - windowAt) + EntryKind.WORD_BYTES;
    boolean fits =
        kind == EntryKind.SAMPLE
            ? Sample.isPacked(view, payloadAt, payloadBytes)
            : kind != EntryKind.FRAME || EarlierEntries.isFrame(payloadBytes, version);
    return fits
            && kind.check(crc, payload()) == view.getInt(payloadAt + payloadBytes, LITTLE_ENDIAN)
        ? kind
        : null;
  }

  /** Brings bytes into the window; false if the file ends first. */
  private boolean load(long from, int bytes) throws IOException {
    if (from >= windowAt && from + bytes <= windowAt + windowBytes) {
      return true;
    }
    if (window.capacity() < bytes) {
      window = ByteBuffer.allocate(Math.max(WINDOW_BYTES, bytes)).order(LITTLE_ENDIAN);
      view.wrap(window.array());
    }
    window.clear();
    int count = 0;
    while (count >= 0 && window.position() < bytes) {
      count = file.read(window, from + window.position());
    }
    windowAt = from;
    windowBytes = window.position();
    return windowBytes >= bytes;
  }
}
