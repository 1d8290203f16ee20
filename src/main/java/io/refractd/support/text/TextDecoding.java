package io.refractd.support.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Opens text as editors and spreadsheets save it. */
public final class TextDecoding {
  private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

  private TextDecoding() {}

  /**
   * Reads UTF-16 or UTF-32 where the first bytes show it, and otherwise UTF-8, in which a byte that
   * is not valid is taken as Windows-1252. A byte-order mark is dropped.
   */
  public static BufferedReader reader(InputStream source) throws IOException {
    InputStream in = new BufferedInputStream(source, 1 << 16);
    in.mark(4);
    Charset wide = wideCharset(HexFormat.of().formatHex(in.readNBytes(4)));
    in.reset();
    BufferedReader reader =
        new BufferedReader(
            wide != null
                ? new InputStreamReader(in, wide)
                : new InputStreamReader(
                    in, new ForgivingUtf8().onMalformedInput(CodingErrorAction.REPLACE)));
    reader.mark(1);
    if (reader.read() != '\uFEFF') {
      reader.reset();
    }
    return reader;
  }

  /** Reads a small file whole, with its lines ended by LF. */
  public static String read(InputStream in, int mostBytes) throws IOException {
    byte[] bytes = in.readNBytes(mostBytes + 1);
    if (bytes.length > mostBytes) {
      throw new IOException("it is over " + mostBytes + " bytes; is this the right file?");
    }
    return reader(new ByteArrayInputStream(bytes))
        .lines()
        .collect(Collectors.joining("\n", "", "\n"));
  }

  private static @Nullable Charset wideCharset(String firstBytes) {
    if (firstBytes.matches("(fffe|..00)0000")) {
      return Charset.forName("UTF-32LE");
    }
    if (firstBytes.matches("0000(feff|00..)")) {
      return Charset.forName("UTF-32BE");
    }
    if (firstBytes.matches("fffe.*|..00..00")) {
      return StandardCharsets.UTF_16LE;
    }
    return firstBytes.matches("feff.*|00..00..") ? StandardCharsets.UTF_16BE : null;
  }

  private static final class ForgivingUtf8 extends CharsetDecoder {
    private final CharsetDecoder strict = UTF_8.newDecoder();

    ForgivingUtf8() {
      super(UTF_8, 1, 1);
    }

    @Override
    protected CoderResult decodeLoop(ByteBuffer in, CharBuffer out) {
      CoderResult result = strict.decode(in, out, false);
      while (result.isError()) {
        if (!out.hasRemaining()) {
          return CoderResult.OVERFLOW;
        }
        out.put(new String(new byte[] {in.get()}, WINDOWS_1252));
        result = strict.decode(in, out, false);
      }
      return result;
    }

    @Override
    protected void implReset() {
      strict.reset();
    }
  }
}
