package io.refractd.daemon.journal;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.zip.CRC32;

/** Lets a fuzzer past a segment's checksums, and into what a starting daemon reads. */
public final class JournalBytes {
  private JournalBytes() {}

  /** Gives each entry the right checksum, unless its own is all ones. */
  public static byte[] sealed(byte[] segment) {
    ByteBuffer all = ByteBuffer.wrap(segment.clone()).order(LITTLE_ENDIAN);
    for (int at = 0; at + EntryKind.FRAMING_BYTES <= segment.length; at++) {
      EntryKind kind = EntryKind.of(all.getLong(at));
      int start = at + EntryKind.WORD_BYTES;
      int end = start + EntryKind.payloadBytes(all.getLong(at));
      if (kind != null && end + Integer.BYTES <= segment.length && all.getInt(end) != -1) {
        all.putInt(end, kind.check(new CRC32(), all.slice(start, end - start)));
        at = end + Integer.BYTES - 1;
      }
    }
    return all.array();
  }

  public static void recover(Path directory, Consumer<String> log) throws IOException {
    RestartRecovery.of(directory, LockAndSequenceFile.absent(directory), null, log);
  }
}
