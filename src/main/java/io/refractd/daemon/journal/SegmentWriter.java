package io.refractd.daemon.journal;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import io.refractd.sample.Sample;
import io.refractd.support.os.Libc;
import java.io.IOException;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.zip.CRC32;
import org.agrona.BufferUtil;
import org.agrona.concurrent.UnsafeBuffer;

/** A file whose blocks are allocated and mapped beforehand, so that appending is no system call. */
final class SegmentWriter {
  private static final ByteBuffer ZEROS = ByteBuffer.allocateDirect(1 << 16);

  private static final int CACHE_LINE_BYTES = 64;
  private static final int AHEAD_BYTES = 4 * CACHE_LINE_BYTES;

  private final Path path;
  private final FileChannel file;
  private final MappedByteBuffer mapping;
  private final ByteBuffer out;
  private final UnsafeBuffer view;
  private final CRC32 crc = new CRC32();

  /** A sample's checksum is taken here, as the JDK's is slow for bytes that are not aligned. */
  private final ByteBuffer packed =
      BufferUtil.allocateDirectAligned(Sample.MOST_PACKED_BYTES, CACHE_LINE_BYTES);

  private final UnsafeBuffer packedView = new UnsafeBuffer(packed);
  private final AtomicInteger end = new AtomicInteger(EntryKind.FIRST_LINE.length());
  private int forced;
  private volatile boolean lost;

  private SegmentWriter(Path path, FileChannel file) throws IOException {
    this.path = path;
    this.file = file;
    mapping = file.map(FileChannel.MapMode.READ_WRITE, 0, file.size());
    out = mapping.duplicate().order(LITTLE_ENDIAN);
    view = new UnsafeBuffer(mapping);
  }

  /** Fills the file with zeros now. Writing to a mapped hole later would fault on a full disk. */
  static SegmentWriter create(Path path, int bytes) throws IOException {
    Path part = path.resolveSibling(JournalDirectory.PART);
    FileChannel file = FileChannel.open(part, CREATE, TRUNCATE_EXISTING, READ, WRITE);
    try {
      file.write(ByteBuffer.wrap(EntryKind.FIRST_LINE.getBytes(UTF_8)));
      while (file.position() < bytes) {
        long toBoundary = ZEROS.capacity() - file.position() % ZEROS.capacity();
        file.write(ZEROS.slice(0, (int) Math.min(toBoundary, bytes - file.position())));
      }
      return new SegmentWriter(Files.move(part, path), file);
    } catch (IOException e) {
      file.close();
      Files.deleteIfExists(part);
      throw e;
    }
  }

  Path path() {
    return path;
  }

  boolean hasRoom(int bytes) {
    return !lost && bytes <= view.capacity() - end.getPlain();
  }

  /** Where to put the next entry's payload. */
  ByteBuffer begin() {
    return out.clear().position(end.getPlain() + EntryKind.WORD_BYTES);
  }

  void commit(EntryKind kind) {
    int from = end.getPlain() + EntryKind.WORD_BYTES;
    int payloadBytes = out.position() - from;
    seal(kind, payloadBytes, kind.check(crc, out.flip().position(from)));
  }

  /** Ends an entry. Its header is written last, so a killed process leaves it whole or absent. */
  private void seal(EntryKind kind, int payloadBytes, int check) {
    int at = end.getPlain();
    view.putInt(at + EntryKind.WORD_BYTES + payloadBytes, check, LITTLE_ENDIAN);
    VarHandle.releaseFence();
    view.putLong(at, kind.word(payloadBytes), LITTLE_ENDIAN);
    end.setRelease(at + EntryKind.FRAMING_BYTES + payloadBytes);
  }

  void append(EntryKind kind, byte[] payload) {
    begin().put(payload);
    commit(kind);
  }

  void append(Sample sample) {
    int packedBytes = sample.packedBytes();
    sample.pack(packedView, 0, packedBytes);
    int check = EntryKind.SAMPLE.check(crc, packed.clear().limit(packedBytes));
    view.putBytes(end.getPlain() + EntryKind.WORD_BYTES, packedView, 0, packedBytes);
    seal(EntryKind.SAMPLE, packedBytes, check);
  }

  /** Takes the cache misses and the page fault of the next frame now, while no sample waits. */
  void prefetch() {
    int at = end.getPlain();
    for (int ahead = 0; ahead < AHEAD_BYTES && hasRoom(ahead + 1); ahead += CACHE_LINE_BYTES) {
      view.putByte(at + ahead, (byte) 0);
    }
  }

  /** Marks the segment as unfit for any more entries. Any thread may call this. */
  void lose() {
    lost = true;
  }

  boolean isLost() {
    return lost;
  }

  /** Forces new entries to the disk, on the syncing thread. */
  void force() throws IOException {
    int from = forced;
    int to = end.get();
    if (to > from) {
      mapping.force(from, to - from);
      forced = to;
    }
    if (from == 0) {
      forceName();
    }
  }

  /**
   * Forces the last entries to the disk, and closes. It is unmapped first, since forcing mapped
   * pages interrupts the correcting thread for each of them.
   */
  void finish() throws IOException {
    close(true);
    Libc.dropFromCache(path);
    if (forced == 0) {
      forceName();
    }
  }

  private void forceName() throws IOException {
    if (Files.exists(path)) {
      try (FileChannel directory = FileChannel.open(path.resolveSibling("."))) {
        directory.force(true);
      }
    }
  }

  /** Gives back the unused space. Nothing may touch it afterwards. */
  void close() throws IOException {
    close(false);
  }

  private void close(boolean force) throws IOException {
    BufferUtil.free(mapping);
    try (file) {
      file.truncate(end.get());
      if (force) {
        file.force(false);
      }
    }
  }

  /** Closes and deletes a segment that was never used. */
  void discard() throws IOException {
    close();
    Files.deleteIfExists(path);
  }
}
