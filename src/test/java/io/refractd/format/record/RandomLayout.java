package io.refractd.format.record;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.refractd.testing.Records;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.zip.CRC32;

/** A random layout, with an encoder and a decoder of its own. */
final class RandomLayout {
  static final List<String> TYPES =
      List.of("unsigned", "signed", "sign-magnitude", "gray", "bcd", "float", "text");
  static final List<String> CHECKS =
      List.of("crc-16-ccitt", "crc-32", "sum-8", "sum-16", "xor-8", "crc", "none");

  /** A field. Its unit is so many of the standard one. */
  record Field(
      String name,
      double unit,
      int atBit,
      int bits,
      String type,
      int radix,
      double scale,
      double offset) {}

  final Map<String, Field> fields = new LinkedHashMap<>();
  final boolean big;
  final String check;
  final int bytes;
  private final Random random;
  private final byte[] sync;
  private final int syncAt;
  private final int checkAt;
  private final int checkBits;
  private final int checkFrom;
  private final long polynomial;
  private final long initial;
  private final long finalXor;
  private final boolean reflected;
  private int nextBit;

  RandomLayout(Random random, boolean big, String check) {
    this.random = random;
    this.big = big;
    this.check = check;
    sync = new byte[random.nextInt(4)];
    random.nextBytes(sync);
    syncAt = random.nextInt(3);
    nextBit = 8 * (syncAt + sync.length);
    List<Runnable> parts =
        new ArrayList<>(
            List.of(
                () -> add("time", Map.of("time_of_day_s", 1.0), 0, 90_000),
                () ->
                    add(
                        "range",
                        Map.of("range_m", 1.0, "range_yd", 0.9144, "range_nmi", 1852.0),
                        0,
                        4e6),
                () -> add("azimuth", Map.of("azimuth_deg", 1.0, "azimuth_mil", 0.05625), 0, 361),
                () ->
                    add(
                        "elevation",
                        Map.of("elevation_deg", 1.0, "elevation_rad", 180 / Math.PI),
                        -5,
                        95),
                () ->
                    add(
                        "rate",
                        Map.of("range_rate_mps", 1.0, "range_rate_ftps", 0.3048),
                        -9e3,
                        9e3),
                () -> add("climb", Map.of("elevation_rate_dps", 1.0), -2, 2),
                () -> addBit("valid"),
                () -> addBit("range_corrected"),
                () -> addBit("angles_corrected")));
    Collections.shuffle(parts, random);
    parts.forEach(Runnable::run);
    checkAt = (nextBit + 7) / 8 + random.nextInt(2);
    checkBits =
        switch (check) {
          case "none" -> 0;
          case "crc" -> 8 * (1 + random.nextInt(4));
          case "crc-32" -> 32;
          default -> check.contains("16") ? 16 : 8;
        };
    checkFrom = random.nextInt(syncAt + sync.length + 1);
    polynomial = random.nextLong(1L << checkBits) | 1;
    initial = random.nextLong(1L << checkBits);
    finalXor = random.nextLong(1L << checkBits);
    reflected = random.nextBoolean();
    bytes = checkAt + checkBits / 8 + random.nextInt(2);
  }

  String toml() {
    StringBuilder text = new StringBuilder();
    text.append("bytes = %d\norder = \"%s\"\n".formatted(bytes, big ? "big" : "little"));
    if (sync.length > 0) {
      text.append(
          "sync = \"%s\"\nsync_at_byte = %d\n".formatted(HexFormat.of().formatHex(sync), syncAt));
    }
    if (checkBits > 0) {
      String crc =
          ", bits = %d, polynomial = %d, initial = %d, final_xor = %d, reflected = %b"
              .formatted(checkBits, polynomial, initial, finalXor, reflected);
      text.append(
          "check = { kind = \"%s\", at_byte = %d, from_byte = %d%s }\n"
              .formatted(check, checkAt, checkFrom, check.equals("crc") ? crc : ""));
    }
    text.append("[fields]\n");
    for (Field f : fields.values()) {
      text.append(
          "%s = { at_bit = %d, bits = %d, type = \"%s\", scale = %s, offset = %s%s }\n"
              .formatted(
                  f.name,
                  f.atBit,
                  f.bits,
                  f.type,
                  f.scale,
                  f.offset,
                  f.type.equals("text") ? ", radix = " + f.radix : ""));
    }
    return text.toString();
  }

  Field field(String key) {
    return Objects.requireNonNull(fields.get(key));
  }

  /** A record of these values, in standard units, with noise in all its other bits. */
  byte[] record(Map<String, Double> values) {
    byte[] record = new byte[bytes];
    random.nextBytes(record);
    System.arraycopy(sync, 0, record, syncAt, sync.length);
    fields.forEach((key, field) -> put(record, field, Objects.requireNonNull(values.get(key))));
    return sealed(record);
  }

  byte[] sealed(byte[] record) {
    long sum = 0;
    long xor = 0;
    for (int i = checkFrom; i < checkAt; i++) {
      sum += record[i] & 0xFF;
      xor ^= record[i];
    }
    CRC32 crc32 = new CRC32();
    crc32.update(record, checkFrom, checkAt - checkFrom);
    long word =
        switch (check) {
          case "crc-16-ccitt" -> Records.crc(record, checkFrom, checkAt, 16, 0x1021, 0xFFFF, false);
          case "crc-32" -> crc32.getValue();
          case "crc" ->
              finalXor
                  ^ Records.crc(
                      record, checkFrom, checkAt, checkBits, polynomial, initial, reflected);
          case "xor-8" -> xor;
          default -> sum;
        };
    Records.put(record, big, 8 * checkAt, checkBits, word);
    return record;
  }

  /** Copies one field's bits from one record to another. */
  void copy(String key, byte[] from, byte[] to) {
    Field field = field(key);
    for (int bit = field.atBit; bit < field.atBit + field.bits; bit++) {
      Records.put(to, big, bit, 1, Records.get(from, big, bit, 1));
    }
  }

  double value(byte[] record, String key) {
    Field f = field(key);
    long word = Records.get(record, big, f.atBit, Math.min(64, f.bits));
    long top = 1L << (f.bits - 1);
    double count =
        switch (f.type) {
          case "signed" -> (double) ((word & top) == 0 ? word : word - top - top);
          case "sign-magnitude" -> (double) ((word & top) == 0 ? word : top - word);
          case "gray" -> (double) ungray(word);
          case "bcd" -> (double) Long.parseLong(Long.toHexString(word));
          case "float" ->
              f.bits == 32 ? Float.intBitsToFloat((int) word) : Double.longBitsToDouble(word);
          case "text" ->
              (double)
                  Long.parseLong(new String(record, f.atBit / 8, f.bits / 8, US_ASCII), f.radix);
          default -> (double) word;
        };
    return (count * f.scale + f.offset) * f.unit;
  }

  /** The gap between neighbouring values of a field, near a value. */
  double step(String key, double value) {
    Field f = field(key);
    double count = (value / f.unit - f.offset) / f.scale;
    double counts = !f.type.equals("float") ? 1 : f.bits == 32 ? Math.ulp((float) count) : 0;
    return counts * f.scale * f.unit;
  }

  private void put(byte[] record, Field f, double value) {
    double exact = (value / f.unit - f.offset) / f.scale;
    long count = Math.round(exact);
    if (f.type.equals("text")) {
      String digits = Long.toString(count, f.radix).toUpperCase(Locale.ROOT);
      byte[] text = ("0".repeat(f.bits / 8 - digits.length()) + digits).getBytes(US_ASCII);
      System.arraycopy(text, 0, record, f.atBit / 8, text.length);
      return;
    }
    long word =
        switch (f.type) {
          case "sign-magnitude" -> count < 0 ? (1L << (f.bits - 1)) - count : count;
          case "gray" -> count ^ (count >> 1);
          case "bcd" -> Long.parseUnsignedLong(Long.toString(count), 16);
          case "float" ->
              f.bits == 32 ? Float.floatToIntBits((float) exact) : Double.doubleToLongBits(exact);
          default -> count;
        };
    Records.put(record, big, f.atBit, f.bits, word);
  }

  private static long ungray(long word) {
    return word == 0 ? 0 : word ^ ungray(word >>> 1);
  }

  private void addBit(String name) {
    nextBit += random.nextInt(3);
    fields.put(name, new Field(name, 1, nextBit++, 1, "unsigned", 10, 1, 0));
  }

  private void add(String key, Map<String, Double> units, double least, double most) {
    String name = units.keySet().stream().sorted().toList().get(random.nextInt(units.size()));
    double unit = Objects.requireNonNull(units.get(name));
    String type = TYPES.get(random.nextInt(TYPES.size()));
    int radix = List.of(8, 10, 16).get(random.nextInt(3));
    int digits = 6 + random.nextInt(7);
    int bits =
        switch (type) {
          case "float" -> random.nextBoolean() ? 32 : 64;
          case "text" -> 8 * digits;
          case "bcd" -> 4 * digits + random.nextInt(4);
          default -> 19 + random.nextInt(46);
        };
    double counts =
        type.equals("text")
            ? Math.pow(radix, digits)
            : type.equals("bcd") ? Math.pow(10, digits) : Math.pow(2, Math.min(bits, 45) - 1);
    boolean hasSign = type.startsWith("sign") || type.equals("float");
    double scale = type.equals("float") ? 0.5 : (most - least) / unit / (counts - 1);
    nextBit += random.nextInt(9);
    nextBit = type.equals("text") ? (nextBit + 7) / 8 * 8 : nextBit;
    double offset = (hasSign ? (least + most) / 4 : least) / unit;
    fields.put(key, new Field(name, unit, nextBit, bits, type, radix, scale, offset));
    nextBit += bits;
  }
}
