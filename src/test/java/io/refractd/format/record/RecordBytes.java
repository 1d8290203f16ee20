package io.refractd.format.record;

import java.util.Arrays;

/** Lets a fuzzer past the checks of records. */
public final class RecordBytes {
  private RecordBytes() {}

  /** Gives the right check to each record that starts with the sync word. */
  public static byte[] sealed(RecordLayout layout, byte[] capture) {
    byte[] all = capture.clone();
    RecordCheck check = layout.check();
    for (int at = 0; check != null && at + layout.bytes() <= all.length; at++) {
      if (layout.hasSync(all, at)) {
        byte[] record = Arrays.copyOfRange(all, at, at + layout.bytes() + BitSpan.SLACK_BYTES);
        check.redo(record);
        System.arraycopy(record, 0, all, at, layout.bytes());
        at += layout.bytes() - 1;
      }
    }
    return all;
  }
}
