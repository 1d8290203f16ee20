package io.refractd.format.file;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the pages of some {@link PagedLongs} within a few megabytes of the heap, by moving the
 * oldest to a temporary file. A short input never needs that file. It is for one thread.
 */
public final class ScratchFile implements Closeable {
  /** Leaves all pages in the heap, so any number of threads may read them. */
  public static final ScratchFile NONE = new ScratchFile(0);

  static final int PAGE_LONGS = 2048;
  private static final long[] ABSENT = {};

  /** A stretch of numbers. It is only as long as has been used, since most series are short. */
  static final class Page {
    /** Empty while they are in the file. */
    long[] longs = ABSENT;

    boolean isChanged;
    private int storedLongs;
    private long position;
  }

  private final int mostHeldLongs;
  private final Queue<Page> held = new ArrayDeque<>();
  private final ByteBuffer bytes =
      ByteBuffer.allocate(PAGE_LONGS * Long.BYTES).order(ByteOrder.nativeOrder());
  private long[] spare = ABSENT;
  private int heldLongs;
  private @Nullable FileChannel channel;
  private long endPosition;

  ScratchFile(int mostHeldBytes) {
    mostHeldLongs = mostHeldBytes / Long.BYTES;
  }

  /** A new temporary file, which is deleted on closing. */
  static FileChannel temporary() throws IOException {
    return FileChannel.open(
        Files.createTempFile("refractd", null),
        StandardOpenOption.READ,
        StandardOpenOption.WRITE,
        StandardOpenOption.DELETE_ON_CLOSE);
  }

  /** Brings a page into the heap, with room for at least so many numbers. */
  long[] fetch(Page page, int leastLongs) {
    int had = page.longs.length;
    int length = Math.min(PAGE_LONGS, Math.max(2 * leastLongs, page.storedLongs));
    if (mostHeldLongs == 0) {
      page.longs = Arrays.copyOf(page.longs, length);
      return page.longs;
    }
    try {
      if (had > 0) {
        page.longs = Arrays.copyOf(page.longs, length);
      } else {
        while (heldLongs > mostHeldLongs) {
          store(held.remove());
        }
        load(page, length);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    heldLongs += length - had;
    return page.longs;
  }

  private void load(Page page, int length) throws IOException {
    page.longs = spare.length == length ? spare : new long[length];
    spare = ABSENT;
    bytes.clear().limit(page.storedLongs * Long.BYTES);
    while (bytes.hasRemaining()) {
      if (channel().read(bytes, page.position + bytes.position()) < 0) {
        throw new IOException("a temporary file has been cut short");
      }
    }
    bytes.flip().asLongBuffer().get(page.longs, 0, page.storedLongs);
    held.add(page);
  }

  private void store(Page page) throws IOException {
    if (page.isChanged) {
      if (page.longs.length > page.storedLongs) {
        page.storedLongs = page.longs.length;
        page.position = endPosition;
        endPosition += (long) page.storedLongs * Long.BYTES;
      }
      bytes.clear().limit(page.longs.length * Long.BYTES).asLongBuffer().put(page.longs);
      while (bytes.hasRemaining()) {
        channel().write(bytes, page.position + bytes.position());
      }
    }
    heldLongs -= page.longs.length;
    spare = page.longs;
    page.longs = ABSENT;
    page.isChanged = false;
  }

  private FileChannel channel() throws IOException {
    if (channel == null) {
      channel = temporary();
    }
    return channel;
  }

  @Override
  public void close() throws IOException {
    if (channel != null) {
      channel.close();
    }
  }
}
