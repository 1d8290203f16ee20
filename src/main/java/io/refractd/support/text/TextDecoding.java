package io.refractd.support.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.util.Objects;
import java.util.stream.Collectors;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;
import org.jspecify.annotations.Nullable;

/** Turns bytes into text: by their byte-order mark, or else {@code --encoding}, or else UTF-8. */
public final class TextDecoding {
  /** Stands for a byte that could not be read. */
  public static final char UNREADABLE = '\ufffd';

  public static final String LOST_TEXT =
      "some text is not UTF-8; name the file's encoding, as in --encoding windows-1252, or save it"
          + " as UTF-8";

  private static volatile @Nullable Charset named;

  private TextDecoding() {}

  /** Sets {@code --encoding}, which like the locale holds for the whole process. */
  public static void name(@Nullable Charset encoding) {
    named = encoding;
  }

  public static InputStreamReader reader(InputStream in) throws IOException {
    return reader(in, encodingOr(UTF_8));
  }

  /** Reads bytes in the given encoding, unless they start with a mark, which is dropped. */
  public static InputStreamReader reader(InputStream in, Charset unmarked) throws IOException {
    BOMInputStream marked =
        BOMInputStream.builder()
            .setInputStream(in)
            .setByteOrderMarks(
                ByteOrderMark.UTF_8,
                ByteOrderMark.UTF_16LE,
                ByteOrderMark.UTF_16BE,
                ByteOrderMark.UTF_32LE,
                ByteOrderMark.UTF_32BE)
            .get();
    return new InputStreamReader(
        marked, marked.hasBOM() ? Charset.forName(marked.getBOMCharsetName()) : unmarked);
  }

  /** The encoding that the user named, if any. */
  public static Charset encodingOr(Charset usual) {
    return Objects.requireNonNullElse(named, usual);
  }

  /** Reads a small file whole, with its lines ended by LF. */
  public static String read(InputStream in, int mostBytes, Charset unmarked) throws IOException {
    byte[] bytes = in.readNBytes(mostBytes + 1);
    if (bytes.length > mostBytes) {
      throw new IOException("it is over " + mostBytes + " bytes; is this the right file?");
    }
    return new BufferedReader(reader(new ByteArrayInputStream(bytes), unmarked))
        .lines()
        .collect(Collectors.joining("\n", "", "\n"));
  }

  /** The same for a format that is UTF-8 whatever {@code --encoding} says, as TOML and JSON are. */
  public static String read(InputStream in, int mostBytes) throws IOException {
    return read(in, mostBytes, UTF_8);
  }
}
