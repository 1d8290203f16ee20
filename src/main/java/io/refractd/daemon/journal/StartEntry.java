package io.refractd.daemon.journal;

import io.refractd.sample.frame.StreamPosition;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/**
 * A segment's first entry.
 *
 * @param first where its first frame is, or would have been
 * @param boot the id of the boot whose monotonic clock the segment uses; empty if unknown
 */
record StartEntry(StreamPosition first, BuildIdentity build, String boot) {

  static final String THIS_BOOT = thisBoot();
  private static final byte[] OURS =
      PayloadFields.encode(
          4096,
          out ->
              Stream.of(BuildIdentity.THIS.release(), BuildIdentity.THIS.jvm(), THIS_BOOT)
                  .forEach(text -> PayloadFields.putText(out, text)));

  static void write(ByteBuffer out, long run, long sequence) {
    out.putLong(run).putLong(sequence).put(OURS);
  }

  static StartEntry read(ByteBuffer in) {
    return new StartEntry(
        new StreamPosition(in.getLong(), in.getLong()),
        new BuildIdentity(PayloadFields.text(in), PayloadFields.text(in)),
        PayloadFields.text(in));
  }

  /** If the machine has not restarted since, all that was written to a mapping is still there. */
  static boolean isThisBoot(String boot) {
    return !boot.isEmpty() && boot.equals(THIS_BOOT);
  }

  private static String thisBoot() {
    try {
      return Files.readString(Path.of("/proc/sys/kernel/random/boot_id")).strip();
    } catch (IOException e) {
      return "";
    }
  }
}
