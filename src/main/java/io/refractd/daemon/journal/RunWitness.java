package io.refractd.daemon.journal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.refractd.sample.frame.StreamPosition;
import io.refractd.support.text.MessageWording;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * How far a journal's run has got, kept in the machine's memory and not on a disk. Whatever is on a
 * disk can be put back as it was, so only this tells a restart from a restored backup or snapshot.
 * It outlives the process, and is lost when the machine restarts.
 */
final class RunWitness {
  /** The systemd unit makes this, since systemd clears what a service leaves in shared memory. */
  private static final Path SERVICE_FOLDER = Path.of("/run/refractd");

  private static final Path SHARED_FOLDER = Path.of("/dev/shm");
  private static final int BYTES = 16;
  private static final int RUN = 0;
  private static final int NEXT_SEQUENCE = 8;

  private final ByteBuffer words;

  private RunWitness(ByteBuffer words) {
    this.words = words;
  }

  /** Takes over the witness of a journal that is locked. If it cannot, the result knows no run. */
  static RunWitness of(Path directory, Consumer<String> log) {
    try {
      return new RunWitness(takeOver(path(directory)));
    } catch (IOException e) {
      log.accept(
          "each start will begin a new run, since its progress cannot be kept in memory: "
              + MessageWording.cause(e));
      return none();
    }
  }

  static RunWitness none() {
    return new RunWitness(ByteBuffer.allocate(BYTES));
  }

  static Path path(Path directory) throws IOException {
    String owner = System.getProperty("user.name") + ":" + directory.toRealPath();
    return (Files.isWritable(SERVICE_FOLDER) ? SERVICE_FOLDER : SHARED_FOLDER)
        .resolve("refractd-" + UUID.nameUUIDFromBytes(owner.getBytes(UTF_8)));
  }

  /** The next position of the last daemon that used this directory in this boot, if any did. */
  @Nullable StreamPosition last() {
    long run = words.getLong(RUN);
    return run == 0 ? null : new StreamPosition(run, words.getLong(NEXT_SEQUENCE));
  }

  void start(StreamPosition next) {
    // In the other order, a kill in between would set the old run's count back.
    words.putLong(RUN, next.run()).putLong(NEXT_SEQUENCE, next.sequence());
  }

  void next(long sequence) {
    words.putLong(NEXT_SEQUENCE, sequence);
  }

  /** Anyone may write in the shared folder, so this maps a new file and trusts only our own. */
  private static ByteBuffer takeOver(Path path) throws IOException {
    Path fresh = Files.createTempFile(path.getParent(), "refractd-", ".part");
    try (FileChannel file = FileChannel.open(fresh, READ, WRITE)) {
      boolean ours =
          Files.isRegularFile(path, NOFOLLOW_LINKS)
              && Files.getOwner(path, NOFOLLOW_LINKS).equals(Files.getOwner(fresh))
              && Files.size(path) == BYTES;
      file.write(ByteBuffer.wrap(ours ? Files.readAllBytes(path) : new byte[BYTES]));
      Files.move(fresh, path, StandardCopyOption.ATOMIC_MOVE);
      return file.map(FileChannel.MapMode.READ_WRITE, 0, BYTES);
    } finally {
      Files.deleteIfExists(fresh);
    }
  }
}
