package io.refractd.format.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.refractd.support.text.TextDecoding;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Pattern;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/** The kinds of file that are told apart by their content, never by their name. */
public enum FileKind {
  CSV,
  CRD,
  TDM,
  UTDF,
  CPF,
  SINEX,
  SINEX_TRO,
  RINEX;

  private static final int HEAD_BYTES = 1 << 16;
  private static final Pattern UTDF_RECORD = Pattern.compile("(?s)\r\n\u0001.{69}\u0004");
  private static final Pattern FILLER =
      Pattern.compile("|00(\\s.*)?|COMMENT(\\s[^,;]*)?", Pattern.DOTALL);

  /** Looks at the start of a stream that supports marks. It waits for no more than it needs. */
  public static FileKind of(InputStream in) throws IOException {
    byte[] head = new byte[HEAD_BYTES];
    in.mark(HEAD_BYTES);
    FileKind kind = null;
    for (int length = 0; kind == null; ) {
      int count = in.read(head, length, head.length - length);
      length += Math.max(0, count);
      kind = of(Arrays.copyOf(head, length), count <= 0);
    }
    in.reset();
    return kind;
  }

  /** Returns this kind if it holds measurements. Otherwise the error names the option to use. */
  public FileKind requireMeasurements() {
    String option =
        switch (this) {
          case CPF -> "--ephemeris";
          case SINEX -> "--stations";
          case RINEX, SINEX_TRO -> "--weather";
          default -> null;
        };
    if (option != null) {
      throw new IllegalArgumentException(
          "this is " + this + ", which holds no measurements; give it with " + option);
    }
    return this;
  }

  /** Whether a stream that supports marks starts as XML does. */
  public static boolean isXml(InputStream in) throws IOException {
    in.mark(HEAD_BYTES);
    String text = decode(in.readNBytes(HEAD_BYTES));
    in.reset();
    return text.stripLeading().startsWith("<");
  }

  private static @Nullable FileKind of(byte[] head, boolean isAll) throws IOException {
    String bytes = new String(head, ISO_8859_1);
    if (bytes.startsWith("\r\n\u0001") || UTDF_RECORD.matcher(bytes).find()) {
      return UTDF;
    }
    if (bytes.startsWith("PK\u0003\u0004") || bytes.startsWith("\u00d0\u00cf\u0011\u00e0")) {
      throw new IllegalArgumentException(
          "this is a workbook or a zip archive; save it as CSV, or unpack it");
    }
    String[] lines = decode(head).split("[\r\n]", -1);
    for (int i = 0; i < lines.length - (isAll ? 0 : 1); i++) {
      String line = lines[i].replaceAll("[\u00a0\ufffd]", " ").strip().toUpperCase(Locale.ROOT);
      if (!FILLER.matcher(line).matches()) {
        return ofFirstLine(line);
      }
    }
    return isAll ? CSV : null;
  }

  private static FileKind ofFirstLine(String line) {
    if (line.matches("(?s)H1\\s+(CRD|CPF)\\b.*")) {
      return line.substring(2).strip().startsWith("CRD") ? CRD : CPF;
    }
    if (line.startsWith("CCSDS_TDM_VERS") || line.matches("(?s)<(\\?XML|!|(\\w+:)?TDM).*")) {
      return TDM;
    }
    if (line.startsWith("%=TRO")) {
      return SINEX_TRO;
    }
    return line.startsWith("%=SNX") ? SINEX : line.contains("RINEX VERSION / TYPE") ? RINEX : CSV;
  }

  private static String decode(byte[] head) throws IOException {
    return IOUtils.toString(TextDecoding.reader(new ByteArrayInputStream(head)));
  }
}
