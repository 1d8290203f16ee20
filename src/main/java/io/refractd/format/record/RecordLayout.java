package io.refractd.format.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.refractd.sample.PositionField;
import io.refractd.sample.Sample;
import io.refractd.support.unit.Quantity;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The design of a fixed record, compiled once from its layout file. It never changes. */
public final class RecordLayout {
  /**
   * A sample carries its record behind the layout's {@link #fingerprint}, which takes this many.
   */
  static final int TAG_BYTES = Long.BYTES;

  public static final int MOST_BYTES = Sample.MOST_ORIGINAL_BYTES - TAG_BYTES;

  private final String name;
  private final int bytes;
  private final byte[] sync;
  private final int syncAtByte;
  private final @Nullable RecordCheck check;
  private final List<RecordField> fields;
  private final byte[] template;
  private final long fingerprint;

  /**
   * Takes parts that are known to lie within the record, and not to overlap.
   *
   * @param name the file's, for messages
   * @param template the bytes from which a new record starts; it gives the record's length
   * @param sync empty if there is none
   */
  public RecordLayout(
      String name,
      byte[] template,
      boolean bigEndian,
      byte[] sync,
      int syncAtByte,
      @Nullable RecordCheck check,
      List<RecordField> fields) {
    this.name = name;
    this.sync = sync.clone();
    this.syncAtByte = syncAtByte;
    this.check = check;
    this.fields = List.copyOf(fields);
    bytes = template.length;
    byte[] blank = Arrays.copyOf(template, bytes + BitSpan.SLACK_BYTES);
    System.arraycopy(sync, 0, blank, syncAtByte, sync.length);
    fields.forEach(field -> field.fillBlank(blank));
    if (check != null) {
      check.stored().fillBlank(blank);
    }
    this.template = blank;
    String identity =
        List.of(bytes, bigEndian, HexFormat.of().formatHex(sync), syncAtByte)
            + (check == null
                ? ""
                : List.of(check.sum(), check.fromByte(), check.toByte())
                    + check.stored().identity())
            + fields.stream().map(RecordField::identity).sorted().collect(Collectors.joining(";"));
    long hash = UUID.nameUUIDFromBytes(identity.getBytes(UTF_8)).getLeastSignificantBits();
    fingerprint = hash << Byte.SIZE | 'R';
  }

  public String name() {
    return name;
  }

  /** A record's length. */
  public int bytes() {
    return bytes;
  }

  public int syncBytes() {
    return sync.length;
  }

  public int syncAtByte() {
    return syncAtByte;
  }

  public @Nullable RecordCheck check() {
    return check;
  }

  public List<RecordField> fields() {
    return fields;
  }

  /**
   * Equal for layouts that give each bit the same meaning, whatever their files' names, comments
   * and order. It is journalled, so its recipe must not change. Its first byte, little-endian,
   * tells a carried record from a UTDF one.
   */
  public long fingerprint() {
    return fingerprint;
  }

  public @Nullable RecordField field(Quantity quantity) {
    return fields.stream().filter(field -> field.quantity() == quantity).findFirst().orElse(null);
  }

  public @Nullable RecordField field(FieldRole role) {
    return fields.stream().filter(f -> f.name().equals(role.key())).findFirst().orElse(null);
  }

  public boolean has(FieldRole role) {
    return field(role) != null;
  }

  /** Whether its records are samples, and not weather alone. */
  public boolean measures() {
    return field(Quantity.ELEVATION) != null;
  }

  public boolean hasPosition() {
    return fields.stream().anyMatch(field -> PositionField.KEYS.contains(field.name()));
  }

  public boolean hasWeather() {
    return Quantity.WEATHER.stream().anyMatch(quantity -> field(quantity) != null);
  }

  /** Whether all that refractd writes in it is ASCII, so that seven data bits will do. */
  public boolean isText() {
    return Stream.concat(fields.stream(), Stream.ofNullable(check).map(RecordCheck::stored))
            .allMatch(field -> field.type() == FieldType.TEXT)
        && IntStream.range(0, bytes).allMatch(i -> template[i] >= 0);
  }

  /** Whether its times mean nothing until the date, or at least the year, is known. */
  public boolean needsDate() {
    return new RecordClock(this).needsReference();
  }

  /** Whether the record that starts at {@code at} has the sync word; true if there is none. */
  public boolean hasSync(byte[] held, int at) {
    for (int i = 0; i < sync.length; i++) {
      if (held[at + syncAtByte + i] != sync[i]) {
        return false;
      }
    }
    return true;
  }

  /** The fields of weather, and of all else that a reading may carry. */
  RecordField[] readingFields() {
    return fields.stream()
        .filter(field -> field.quantity() != null && Quantity.READINGS.contains(field.quantity()))
        .toArray(RecordField[]::new);
  }

  /** Noise passes the check about once in two to this power. */
  int checkBits() {
    return check == null ? 0 : check.sum().strengthBits();
  }

  /** Noise passes both the sync word and the check about once in two to this power. */
  int evidenceBits() {
    return Byte.SIZE * sync.length + checkBits();
  }

  /** Starts a new record. */
  void blank(byte[] into) {
    System.arraycopy(template, 0, into, 0, bytes);
  }
}
