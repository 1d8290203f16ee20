package io.refractd.format.wire;

import static io.refractd.support.text.MessageWording.quote;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

/**
 * Cuts bytes into lines at CR or LF. A line counts only once its end has come, or a checksum that
 * shows it to be whole.
 */
public abstract class LineDecoder implements Decoder {
  public static final int LONGEST_LINE_BYTES = 4096;

  protected final DecoderSink sink;
  private final byte[] line = new byte[LONGEST_LINE_BYTES];
  private int length;
  private int takenLength;
  private boolean skipping;
  private boolean mayBeTail;

  protected LineDecoder(DecoderSink sink) {
    this.sink = sink;
  }

  /** Takes a line that is not blank, without its end. */
  protected abstract void line(String text);

  /** Whether the bytes so far end in a checksum that holds, so that no line end need be awaited. */
  protected boolean isWhole(byte[] bytes, int count) {
    return false;
  }

  /** During {@link #line}, that line as it came, with its blanks and a character for each byte. */
  protected final String untrimmed() {
    return new String(line, 0, takenLength, ISO_8859_1);
  }

  @Override
  public final void decode(byte[] bytes, int offset, int count) {
    for (int i = offset; i < offset + count; i++) {
      byte next = bytes[i];
      if (next == '\n' || next == '\r') {
        String text = take();
        if (!text.isEmpty()) {
          deliver(text);
        }
      } else if (length == line.length) {
        sink.reject(
            RejectReason.OVERLONG_LINE, "a line is over " + length + " bytes: " + quote(take()));
        skipping = true;
      } else if (!skipping) {
        line[length++] = next;
        if (isWhole(line, length)) {
          deliver(take());
        }
      }
    }
  }

  @Override
  public final boolean end() {
    boolean cut = length > 0 || skipping;
    String text = take();
    if (!text.isEmpty()) {
      sink.reject(RejectReason.TRUNCATED, "no line end came after " + quote(text));
    }
    return cut;
  }

  @Override
  public final void joinedLate() {
    mayBeTail = true;
  }

  /** During {@link #line}, whether the connection may have opened part-way through that line. */
  protected final boolean mayBeTail() {
    return mayBeTail;
  }

  protected final void rejectTail(String text) {
    sink.reject(RejectReason.TRUNCATED, "the start of " + quote(text) + " may be missing");
  }

  private void deliver(String text) {
    line(text);
    mayBeTail = false;
  }

  private String take() {
    String text = new String(line, 0, length, UTF_8).trim();
    takenLength = length;
    length = 0;
    skipping = false;
    return text;
  }

  /** Rejects a line that is not of the expected kind. */
  protected final void refuse(String expected, String text) {
    boolean garbled = text.indexOf('\ufffd') >= 0;
    sink.reject(
        RejectReason.MALFORMED,
        "not "
            + expected
            + ": "
            + quote(text)
            + (garbled ? "; are the baud rate and the framing right?" : ""));
  }
}
