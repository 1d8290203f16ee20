package io.refractd.tool.inspect;

import io.refractd.format.record.BitSpan;
import io.refractd.format.record.Checksum;
import io.refractd.format.record.Checksum.Word;
import io.refractd.format.record.RecordLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Suggests a record's length, sync word and check, from a capture alone. Damage does no harm. */
final class RecordGuess {
  /** A longer capture tells no more. */
  static final int MOST_BYTES = 1 << 16;

  private static final int LEAST_RECORDS = 6;
  private static final int MOST_SYNC_BYTES = 4;
  private static final int MOST_UNCHECKED_BYTES = 8;
  private static final int CHANGES = -1;

  /** A kind of check, as a layout file spells it, and its sum in each order. */
  private record Kind(String keys, Checksum big, Checksum little) {
    Kind(String keys, Checksum sum) {
      this(keys, sum, sum);
    }

    static Kind wordSum(String keys, int initial, int finalXor) {
      return new Kind(
          "\"word-sum-16\"" + keys,
          new Checksum.Sum(Word.BIG, 16, initial, finalXor),
          new Checksum.Sum(Word.LITTLE, 16, initial, finalXor));
    }

    static Kind crc16(int polynomial, int initial, boolean reflected, int finalXor) {
      return new Kind(
          "\"crc\", bits = 16, polynomial = 0x%04X, initial = 0x%04X, reflected = %b, final_xor = 0x%04X"
              .formatted(polynomial, initial, reflected, finalXor),
          new Checksum.Crc(16, polynomial, initial, reflected, finalXor));
    }
  }

  private static final List<Kind> KINDS =
      List.of(
          new Kind("\"crc-32\"", Checksum.Crc.IEEE_32),
          new Kind("\"crc-16-ccitt\"", Checksum.Crc.CCITT_16),
          Kind.crc16(0x1021, 0, false, 0),
          Kind.crc16(0x1021, 0, true, 0),
          Kind.crc16(0x1021, 0xFFFF, true, 0xFFFF),
          Kind.crc16(0x8005, 0, true, 0),
          Kind.crc16(0x8005, 0xFFFF, true, 0),
          new Kind("\"sum-16\"", new Checksum.Sum(Word.BYTE, 16, 0, 0)),
          Kind.wordSum("", 0, 0),
          Kind.wordSum(", initial = -1, final_xor = 0xFFFF", -1, 0xFFFF),
          Kind.wordSum(", final_xor = 0xFFFF", 0, 0xFFFF),
          new Kind("\"word-xor-16\"", new Checksum.Xor(Word.BIG), new Checksum.Xor(Word.LITTLE)),
          new Kind("\"sum-8\"", new Checksum.Sum(Word.BYTE, 8, 0, 0)),
          new Kind(
              "\"sum-8\", initial = -1, final_xor = 0xFF",
              new Checksum.Sum(Word.BYTE, 8, -1, 0xFF)),
          new Kind("\"sum-8\", final_xor = 0xFF", new Checksum.Sum(Word.BYTE, 8, 0, 0xFF)),
          new Kind("\"xor-8\"", new Checksum.Xor(Word.BYTE)));

  /** A check that fits records which start in a column. */
  private record Fit(int column, Kind kind, int fromByte, int atByte, boolean bigEndian) {
    Checksum sum() {
      return bigEndian ? kind.big() : kind.little();
    }

    /** One byte has no order, and an exclusive or of words fits in both. */
    boolean showsOrder() {
      return sum().bits() > Byte.SIZE && !(sum() instanceof Checksum.Xor);
    }
  }

  private final byte[] bytes;
  private final int length;
  private final int size;

  /** The same place in each record that has a whole one after it. Columns count from there. */
  private final int[] anchors;

  /** The byte that each column nearly always holds, or {@link #CHANGES}. */
  private final int[] columns;

  private RecordGuess(byte[] capture, int size) {
    length = capture.length;
    bytes = Arrays.copyOf(capture, length + BitSpan.SLACK_BYTES);
    this.size = size;
    anchors = anchors();
    columns = IntStream.range(0, size).map(this::constant).toArray();
  }

  /** The start of a layout file; empty if the bytes do not repeat. */
  static Optional<List<String>> of(byte[] capture) {
    int most = Math.min(RecordLayout.MOST_BYTES, capture.length / LEAST_RECORDS);
    if (most < 4) {
      return Optional.empty();
    }
    // Bytes that are a record's length apart are equal more often than any others.
    double[] share = new double[most + 1];
    Arrays.setAll(share, lag -> lag == 0 ? 0 : equalShare(capture, lag));
    double usual = Arrays.stream(share).skip(1).sorted().toArray()[most / 2];
    int best =
        IntStream.rangeClosed(2, most).boxed().max(Comparator.comparing(lag -> share[lag])).get();
    // Several targets in turn make a multiple of the length look best.
    return IntStream.rangeClosed(2, best)
        .filter(lag -> best % lag == 0 && share[lag] - usual >= 0.3 * (share[best] - usual))
        .mapToObj(lag -> new RecordGuess(capture, lag))
        .filter(RecordGuess::explainsMost)
        .findFirst()
        .map(RecordGuess::lines);
  }

  private static double equalShare(byte[] capture, int lag) {
    int equal = 0;
    for (int i = lag; i < capture.length; i++) {
      equal += capture[i] == capture[i - lag] ? 1 : 0;
    }
    return equal / (double) (capture.length - lag);
  }

  private boolean explainsMost() {
    return anchors.length >= LEAST_RECORDS - 3
        && anchors.length > 0.6 * (length / size - 3)
        && Arrays.stream(columns).anyMatch(column -> column != CHANGES);
  }

  /** Finds the one or two bytes that best mark a place: they come once in each record. */
  private int[] anchors() {
    int[] best = {};
    double bestScore = 0;
    for (int width = 2; width >= 1; width--) {
      int[] repeats = new int[1 << 16];
      int[] total = new int[1 << 16];
      for (int i = 0; i + size + width <= length; i++) {
        total[word(i, width)]++;
        repeats[word(i, width)] += word(i, width) == word(i + size, width) ? 1 : 0;
      }
      double records = (length - size) / (double) size;
      for (int word = 0; word < 1 << (8 * width); word++) {
        double score =
            records - Math.abs(repeats[word] - records) - 0.1 * Math.abs(total[word] - records);
        if (score > bestScore && repeats[word] > 0) {
          bestScore = score;
          best = places(word, width);
        }
      }
    }
    return best;
  }

  private int[] places(int word, int width) {
    IntStream.Builder places = IntStream.builder();
    for (int i = 0; i + 2 * size + width <= length; i++) {
      if (word(i, width) == word && word(i + size, width) == word) {
        places.add(i);
        i += size - 1;
      }
    }
    return places.build().toArray();
  }

  private int word(int at, int width) {
    return width == 1 ? bytes[at] & 0xFF : (bytes[at] & 0xFF) << 8 | (bytes[at + 1] & 0xFF);
  }

  private int constant(int column) {
    int[] counts = new int[256];
    for (int anchor : anchors) {
      if (++counts[word(anchor + column, 1)] > 0.9 * anchors.length) {
        return word(anchor + column, 1);
      }
    }
    return CHANGES;
  }

  private int column(int index) {
    return columns[Math.floorMod(index, size)];
  }

  /** The constant bytes from a column on, up to a sync word's usual length, less trailing zeros. */
  private byte[] sync(int start, int most) {
    int count = 0;
    while (count < Math.min(most, size) && column(start + count) != CHANGES) {
      count++;
    }
    while (count > 1 && column(start + count - 1) == 0) {
      count--;
    }
    byte[] sync = new byte[count];
    for (int i = 0; i < count; i++) {
      sync[i] = (byte) column(start + i);
    }
    return sync;
  }

  /** How likely a record is to start in a column. */
  private int merit(int start) {
    int merit = 0;
    for (byte value : sync(start, MOST_SYNC_BYTES)) {
      merit += value == 0 ? 0 : 2;
    }
    boolean startsCapture = (anchors[0] + start) % size == 0;
    boolean followsLineEnd = column(start - 1) == '\n' && isText();
    return merit
        + (column(start - 1) == CHANGES && merit > 0 ? 3 : 0)
        + (startsCapture ? 6 : 0)
        + (followsLineEnd ? 20 : 0);
  }

  private boolean isText() {
    return IntStream.range(anchors[0], anchors[0] + size)
        .allMatch(i -> bytes[i] >= ' ' || bytes[i] == '\r' || bytes[i] == '\n');
  }

  private List<String> lines() {
    List<Integer> starts =
        IntStream.range(0, size).boxed().sorted(Comparator.comparing(at -> -merit(at))).toList();
    Optional<Fit> fit = starts.stream().limit(64).flatMap(at -> fit(at).stream()).findFirst();
    int start = fit.map(Fit::column).orElse(starts.get(0));
    // A check often covers all but the sync word.
    int unchecked = fit.map(Fit::fromByte).orElse(0);
    byte[] sync = sync(start, unchecked > 0 ? unchecked : MOST_SYNC_BYTES);
    List<String> lines = new ArrayList<>();
    lines.add("# The bytes repeat like this, where .. is one that changes:");
    lines.add(
        IntStream.range(start, start + size)
            .mapToObj(i -> column(i) == CHANGES ? ".." : "%02X".formatted(column(i)))
            .collect(Collectors.joining(" ", "#   ", "")));
    lines.add("bytes = " + size);
    if (fit.isPresent() && fit.get().showsOrder()) {
      lines.add("order = \"" + (fit.get().bigEndian() ? "big" : "little") + "\"");
    }
    if (sync.length > 0) {
      lines.add("sync = \"" + HexFormat.of().withUpperCase().formatHex(sync) + "\"");
    }
    lines.add(
        fit.map(
                one ->
                    "check = { kind = %s, at_byte = %d, from_byte = %d }"
                        .formatted(one.kind().keys(), one.atByte(), one.fromByte()))
            .orElse("# No common check fits, so the record may start elsewhere in that row."));
    lines.add(
        "# A field's high bytes may stay the same for hours, and are no part of a sync word.");
    return lines;
  }

  /** Tries each kind of check at a record's end, or before a trailer of constant bytes. */
  private Optional<Fit> fit(int start) {
    int end = size;
    while (end > 1 && size - end < MOST_SYNC_BYTES && column(start + end - 1) != CHANGES) {
      end--;
    }
    for (Kind kind : KINDS) {
      int width = kind.big().bits() / Byte.SIZE;
      // The high byte of a sum may be constant too, and is last if the order is little-endian.
      for (int at = end - width; at <= Math.min(end - 1, size - width); at++) {
        for (int from = 0; from < Math.min(at, MOST_UNCHECKED_BYTES + 1); from++) {
          for (boolean big : new boolean[] {true, false}) {
            Fit fit = new Fit(start, kind, from, at, big);
            if (column(start + end - 1) == CHANGES && fit.sum().canCover(at - from) && holds(fit)) {
              return Optional.of(fit);
            }
          }
        }
      }
    }
    return Optional.empty();
  }

  private boolean holds(Fit fit) {
    Checksum sum = fit.sum();
    BitSpan stored = new BitSpan(Byte.SIZE * fit.atByte(), sum.bits(), fit.bigEndian());
    int tried = Math.min(anchors.length, 40);
    int failed = 0;
    for (int i = 0; i < tried && 4 * failed <= tried; i++) {
      int at = anchors[i] + fit.column();
      failed +=
          stored.get(bytes, at) == sum.of(bytes, at + fit.fromByte(), at + fit.atByte()) ? 0 : 1;
    }
    return 4 * failed <= tried;
  }
}
