package io.refractd.tool.inspect;

import io.refractd.format.record.LayoutReview;
import io.refractd.format.record.RecordCheck;
import io.refractd.format.record.RecordField;
import io.refractd.format.record.RecordFramer;
import io.refractd.format.record.RecordLayout;
import io.refractd.format.record.RecordReader;
import io.refractd.support.text.TextBuffer;
import io.refractd.support.unit.Quantity;
import java.util.HexFormat;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** Prints records field by field, raw and scaled, with their checks. It shows damaged ones too. */
final class RecordListing implements RecordFramer.Listener {
  private final RecordLayout layout;
  private final RecordFramer framer;
  private final RecordReader reader;
  private final LongSupplier nearNs;
  private final Consumer<String> out;
  private final long mostShown;
  private long shown;
  private long good;
  private long impossible;
  private long strayBytes;

  /** Takes the time that settles a record's date, which is 0 if the date is not known. */
  RecordListing(RecordLayout layout, LongSupplier nearNs, long mostShown, Consumer<String> out) {
    this.layout = layout;
    this.nearNs = nearNs;
    this.mostShown = mostShown;
    this.out = out;
    framer = new RecordFramer(layout, this);
    reader = new RecordReader(layout, 0);
  }

  RecordFramer framer() {
    return framer;
  }

  boolean isFull() {
    return shown >= mostShown;
  }

  boolean hasFoundAny() {
    return good + impossible > 0;
  }

  /** Prints the totals, and says whether there were records and nothing else. */
  boolean finish(int unfinishedBytes) {
    strayBytes += unfinishedBytes;
    out.accept(
        "records: %d good, %d with a value that cannot be; bytes in no record: %d"
            .formatted(good, impossible, strayBytes));
    return good > 0 && impossible + strayBytes == 0;
  }

  @Override
  public void record(byte[] bytes, int at, long arrivedNs) {
    boolean isPossible = reader.read(bytes, at, nearNs.getAsLong()) == null;
    good += isPossible ? 1 : 0;
    impossible += isPossible ? 0 : 1;
    show("record " + (good + impossible), bytes, at);
  }

  @Override
  public void stray(byte[] bytes, int at, long before) {
    strayBytes++;
    boolean looksLikeOne = layout.syncBytes() > 0 ? layout.hasSync(bytes, at) : before == 0;
    if (looksLikeOne) {
      show("NO RECORD, as " + framer.objection(at), bytes, at);
    } else if (before == 0 && !isFull()) {
      out.accept("bytes that are in no record: " + framer.objection(at) + "\n");
    }
  }

  private void show(String title, byte[] bytes, int at) {
    if (isFull()) {
      return;
    }
    shown++;
    HexFormat hex = HexFormat.ofDelimiter(" ").withUpperCase();
    out.accept(title + ": " + hex.formatHex(bytes, at, at + layout.bytes()));
    row("field", "bits", "raw", "count", "value", "");
    for (RecordField field : layout.fields()) {
      double value = field.value(bytes, at);
      Quantity quantity = field.quantity();
      boolean isConverted = quantity != null && !quantity.key().equals(field.name());
      row(
          field.name(),
          field.span().atBit() + "-" + (field.span().endBit() - 1),
          field.raw(bytes, at),
          number(field.count(bytes, at)),
          number(field.inOwnUnit(value)),
          isConverted && quantity != null ? quantity.key() + " " + number(value) : "");
    }
    String fault = reader.read(bytes, at, nearNs.getAsLong());
    long timeNs = reader.measurement().timeNs();
    if (reader.hasTime() && timeNs != 0 && (nearNs.getAsLong() != 0 || !layout.needsDate())) {
      out.accept("  the time is " + new TextBuffer(32).addTime(timeNs));
    }
    RecordCheck check = layout.check();
    if (check != null) {
      out.accept(
          "  the check %s: it holds %s, and the bytes give 0x%X"
              .formatted(
                  check.passes(bytes, at) ? "passes" : "FAILS",
                  check.stored().raw(bytes, at),
                  check.expected(bytes, at)));
    }
    out.accept(fault == null ? "" : "  REJECTED: " + fault + "\n");
  }

  private void row(Object... cells) {
    out.accept(
        String.format(Locale.ROOT, "  %-18s %9s  %-18s %18s %18s  %s", cells).stripTrailing());
  }

  private static String number(double value) {
    return Double.isNaN(value)
        ? "absent"
        : Double.isInfinite(value) ? "no number" : LayoutReview.brief(value, 13);
  }
}
