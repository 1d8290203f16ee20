package io.refractd.daemon.journal;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.refractd.sample.frame.StreamPosition;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The file that locks a journal's directory, and holds the next sequence number in mapped memory.
 * It shows how far a run has got, even if the end of the last segment is damaged.
 */
final class LockAndSequenceFile implements Closeable {
  private static final int BYTES = 128;
  private static final int RUN = 0;
  private static final int NEXT_SEQUENCE = 8;
  private static final int BOOT = 24;

  /** Closing a second channel to a file would drop this process's lock on it. */
  private static final Set<Path> OWNED = ConcurrentHashMap.newKeySet();

  private final Path path;
  private final @Nullable FileChannel file;
  private final ByteBuffer words;

  /** Another daemon holds the lock. */
  static final class InUseException extends IOException {
    private static final long serialVersionUID = 1;

    InUseException() {
      super("another daemon is using it");
    }
  }

  private LockAndSequenceFile(Path path, @Nullable FileChannel file) {
    this.path = path;
    this.file = file;
    words = (file == null ? ByteBuffer.allocate(BYTES) : map(file)).order(LITTLE_ENDIAN);
  }

  /** Stands in for one that could not be made. */
  static LockAndSequenceFile absent(Path directory) {
    return new LockAndSequenceFile(directory.resolve(JournalDirectory.HEAD), null);
  }

  static LockAndSequenceFile lock(Path directory) throws IOException {
    if (Files.isRegularFile(directory)) {
      throw new IOException("it is not a folder");
    }
    Path path = Files.createDirectories(directory).toRealPath().resolve(JournalDirectory.HEAD);
    if (OWNED.add(path)) {
      FileChannel file = null;
      try {
        file =
            FileChannel.open(
                path, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE);
        if (file.tryLock() != null) {
          return new LockAndSequenceFile(path, file);
        }
      } catch (IOException e) {
        release(path, file);
        throw e;
      }
      release(path, file);
    }
    throw new InUseException();
  }

  /**
   * The last daemon's next position; null if a loss of power or a restored backup may have left
   * this file out of date.
   *
   * @param witnessed where the machine's memory says that daemon had got to, if it says anything
   */
  @Nullable StreamPosition certain(@Nullable StreamPosition witnessed) {
    boolean thisBoot =
        StartEntry.isThisBoot(UTF_8.decode(words.slice(BOOT, BYTES - BOOT)).toString().trim());
    return thisBoot && witnessed != null && witnessed.run() == words.getLong(RUN)
        ? witnessed
        : null;
  }

  /**
   * How far the last daemon had got, by this file; null if it does not say, or has been put back.
   */
  @Nullable StreamPosition published(@Nullable StreamPosition witnessed) {
    StreamPosition own = new StreamPosition(words.getLong(RUN), words.getLong(NEXT_SEQUENCE));
    return own.run() != 0 && (witnessed == null || RestartRecovery.agree(own, witnessed))
        ? own
        : null;
  }

  /** Records the run, and forces that to the disk. Call this before any frame is published. */
  void start(StreamPosition next) {
    words.putLong(RUN, 0).putLong(NEXT_SEQUENCE, next.sequence());
    words
        .put(BOOT, Arrays.copyOf(StartEntry.THIS_BOOT.getBytes(UTF_8), BYTES - BOOT))
        .putLong(RUN, next.run());
    if (words instanceof MappedByteBuffer mapped && words.isDirect()) {
      mapped.force();
    }
  }

  void next(long sequence) {
    words.putLong(NEXT_SEQUENCE, sequence);
  }

  /** Reads the next position, or null. In the process that holds the lock, this would drop it. */
  static @Nullable StreamPosition peek(Path directory) {
    try {
      ByteBuffer words =
          ByteBuffer.wrap(Files.readAllBytes(directory.resolve(JournalDirectory.HEAD)))
              .order(LITTLE_ENDIAN);
      return words.capacity() == BYTES
          ? new StreamPosition(words.getLong(RUN), words.getLong(NEXT_SEQUENCE))
          : null;
    } catch (IOException e) {
      return null;
    }
  }

  boolean isGone() {
    return file == null || !file.isOpen() || !Files.exists(path);
  }

  @Override
  public void close() throws IOException {
    if (file != null && file.isOpen()) {
      release(path, file);
    }
  }

  private static ByteBuffer map(FileChannel file) {
    try {
      if (file.size() != BYTES) {
        file.truncate(0).write(ByteBuffer.allocate(BYTES));
      }
      return file.map(FileChannel.MapMode.READ_WRITE, 0, BYTES);
    } catch (IOException e) {
      // The disk is full. The file stays empty, so the next start will begin a new run.
      return ByteBuffer.allocate(BYTES);
    }
  }

  private static void release(Path path, @Nullable FileChannel file) throws IOException {
    OWNED.remove(path);
    if (file != null) {
      file.close();
    }
  }
}
