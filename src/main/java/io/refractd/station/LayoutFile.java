package io.refractd.station;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.refractd.format.record.BitSpan;
import io.refractd.format.record.Checksum;
import io.refractd.format.record.Checksum.Word;
import io.refractd.format.record.FieldType;
import io.refractd.format.record.RecordCheck;
import io.refractd.format.record.RecordField;
import io.refractd.format.record.RecordLayout;
import io.refractd.support.text.MessageWording;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads the file that describes a fixed record, and reports all its mistakes at once. */
public final class LayoutFile {
  private static final List<String> CRC_KEYS =
      List.of("bits", "polynomial", "initial", "reflected", "final_xor");

  private enum Order {
    BIG,
    LITTLE
  }

  private enum CheckKind {
    CRC_16_CCITT,
    CRC_32,
    SUM_8,
    SUM_16,
    XOR_8,
    WORD_SUM_16,
    WORD_XOR_16,
    CRC
  }

  private enum CheckType {
    UNSIGNED,
    TEXT
  }

  private LayoutFile() {}

  public static RecordLayout read(Path file) throws StationFileException {
    return parse(file.toString(), StationFile.text(file));
  }

  /** Reads a layout's text. Messages begin with the name. */
  public static RecordLayout parse(String name, String text) throws StationFileException {
    TomlSection root = TomlSection.parse(name, "the layout", text);
    if (root.mistakeCount() == 0 && !(root.has("bytes") && root.has("order"))) {
      root.mistake(
          "", "the layout needs its length, as bytes = 18, and order = \"big\" or \"little\"");
    }
    root.expect(
        List.of("fields"), List.of("bytes", "order", "sync", "sync_at_byte", "check", "template"));
    int bytes = root.integer("bytes", 2, RecordLayout.MOST_BYTES).orElse(RecordLayout.MOST_BYTES);
    boolean big = root.choice("order", Order.class).orElse(Order.BIG) == Order.BIG;
    LayoutFields fields = new LayoutFields(bytes, big);
    byte[] sync = root.parsed("sync", LayoutFile::sync).orElse(new byte[0]);
    int syncAt = root.integer("sync_at_byte", 0, RecordLayout.MOST_BYTES).orElse(0);
    if (sync.length > 0) {
      fields.claim(root, "sync", "sync", new BitSpan(8 * syncAt, 8 * sync.length, big));
    } else if (root.has("sync_at_byte") && !root.has("sync")) {
      root.mistake("sync_at_byte", "sync_at_byte needs sync");
    }
    RecordCheck check = root.section("check").flatMap(one -> check(one, bytes, big)).orElse(null);
    if (check != null) {
      fields.claim(root, "check", "check", check.stored().span());
    }
    List<RecordField> read = root.section("fields").map(fields::read).orElse(List.of());
    String template = root.text("template").orElse("\0".repeat(bytes));
    if (template.length() != bytes || template.chars().anyMatch(c -> c > 0xFF)) {
      root.mistake("template", "template must have " + bytes + " characters, each of one byte");
    }
    root.refuseMistakes(name);
    return new RecordLayout(name, template.getBytes(ISO_8859_1), big, sync, syncAt, check, read);
  }

  /** Reads the layout that an input or an output names. Its mistakes become the station file's. */
  static Optional<RecordLayout> named(TomlSection section, Path stationFile) {
    if (!section.has("layout")) {
      section.mistake("format", "records need a layout file, as in layout = \"radar.toml\"");
    }
    Optional<Path> file = section.path("layout", stationFile);
    try {
      return file.isEmpty() ? Optional.empty() : Optional.of(read(file.get()));
    } catch (StationFileException e) {
      MessageWording.cause(e).lines().forEach(line -> section.mistake("layout", line));
      return Optional.empty();
    }
  }

  private static byte[] sync(String text) {
    String digits = text.replaceAll("0[xX]|[\\s,:]", "");
    if (!digits.matches("(\\p{XDigit}{2})+")) {
      throw new IllegalArgumentException("sync must be bytes in hexadecimal, such as \"FAF320\"");
    }
    return HexFormat.of().parseHex(digits);
  }

  private static Optional<RecordCheck> check(TomlSection section, int bytes, boolean big) {
    section.expect(
        List.of("kind", "at_byte"),
        Stream.concat(Stream.of("from_byte", "to_byte", "type"), CRC_KEYS.stream()).toList());
    Optional<Checksum> sum =
        section.choice("kind", CheckKind.class).flatMap(k -> checksum(section, k, big));
    Optional<Integer> at = section.integer("at_byte", 0, RecordLayout.MOST_BYTES);
    if (sum.isEmpty() || at.isEmpty()) {
      return Optional.empty();
    }
    boolean isText = section.choice("type", CheckType.class).orElse(null) == CheckType.TEXT;
    BitSpan span = new BitSpan(8 * at.get(), sum.get().bits() * (isText ? 2 : 1), big);
    int from = section.integer("from_byte", 0, bytes).orElse(0);
    int to = section.integer("to_byte", 0, bytes - 1).map(last -> last + 1).orElse(at.get());
    if (from >= to || span.overlaps(new BitSpan(8 * from, 8 * (to - from), big))) {
      section.mistake(
          "from_byte",
          "the check must cover some bytes, and not itself; it runs from from_byte up to at_byte,"
              + " or else through to_byte");
    } else if (!sum.get().canCover(to - from)) {
      section.mistake(
          "from_byte",
          "the check covers %d bytes, which are not whole words; from_byte and to_byte count bytes from 0"
              .formatted(to - from));
    }
    FieldType type = isText ? FieldType.TEXT : FieldType.UNSIGNED;
    return Optional.of(
        new RecordCheck(sum.get(), from, to, new RecordField("check", span, type, 16, 1, 0)));
  }

  private static Optional<Checksum> checksum(TomlSection section, CheckKind kind, boolean big) {
    boolean isSum =
        kind == CheckKind.SUM_8 || kind == CheckKind.SUM_16 || kind == CheckKind.WORD_SUM_16;
    for (String key : CRC_KEYS) {
      boolean ofSum = isSum && List.of("initial", "final_xor").contains(key);
      section.onlyFor(key, kind == CheckKind.CRC || ofSum, "kind = \"crc\"");
    }
    return switch (kind) {
      case CRC_16_CCITT -> Optional.of(Checksum.Crc.CCITT_16);
      case CRC_32 -> Optional.of(Checksum.Crc.IEEE_32);
      case SUM_8 -> Optional.of(sum(section, Word.BYTE, 8));
      case SUM_16 -> Optional.of(sum(section, Word.BYTE, 16));
      case XOR_8 -> Optional.of(new Checksum.Xor(Word.BYTE));
      case WORD_SUM_16 -> Optional.of(sum(section, Word.ofTwoBytes(big), 16));
      case WORD_XOR_16 -> Optional.of(new Checksum.Xor(Word.ofTwoBytes(big)));
      case CRC -> crc(section);
    };
  }

  private static Checksum sum(TomlSection section, Word word, int bits) {
    int most = (1 << bits) - 1;
    return new Checksum.Sum(
        word,
        bits,
        section.integer("initial", -most, most).orElse(0),
        section.integer("final_xor", 0, most).orElse(0));
  }

  private static Optional<Checksum> crc(TomlSection section) {
    int bits = section.integer("bits", 8, 32).orElse(0);
    if (bits == 0 || bits % 8 != 0 || !section.has("polynomial")) {
      section.mistake("kind", "a crc needs bits (8, 16, 24 or 32) and its polynomial");
      return Optional.empty();
    }
    double most = Math.pow(2, bits) - 1;
    long polynomial = section.number("polynomial", 1, most).orElse(1.0).longValue();
    if (polynomial % 2 == 0) {
      section.mistake("polynomial", "give the polynomial unreflected: 0x1021, and not 0x8408");
    }
    return Optional.of(
        new Checksum.Crc(
            bits,
            polynomial,
            section.number("initial", 0, most).orElse(0.0).longValue(),
            section.flag("reflected").orElse(false),
            section.number("final_xor", 0, most).orElse(0.0).longValue()));
  }
}
