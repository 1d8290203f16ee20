package io.refractd.format.csv;

import io.refractd.format.wire.Encoder;
import io.refractd.format.wire.FrameField;
import io.refractd.sample.PositionField;
import io.refractd.sample.Sample;
import io.refractd.support.text.TextBuffer;
import java.util.stream.Collectors;

/** Corrected frames as rows, after a header where there is a connection to put it on. */
public final class CsvEncoder implements Encoder {
  private final boolean withPositions;

  public CsvEncoder(boolean withPositions) {
    this.withPositions = withPositions;
  }

  @Override
  public void preamble(TextBuffer out) {
    out.add(FrameField.PUBLISHED.stream().map(FrameField::key).collect(Collectors.joining(",")));
    out.add(withPositions ? "," + String.join(",", PositionField.KEYS) : "").add('\n');
  }

  @Override
  public void encode(Sample frame, TextBuffer out) {
    for (int i = 0; i < FrameField.PUBLISHED.size(); i++) {
      FrameField.PUBLISHED.get(i).write(frame, i == 0 ? out : out.add(','));
    }
    if (withPositions) {
      PositionField.writeCells(frame, out);
    }
    out.add('\n');
  }

  /** Adds text as a field, as {@link RowFields#write} does. */
  public static TextBuffer addField(String field, TextBuffer out) {
    return RowFields.write(field.toCharArray(), 0, field.length(), out);
  }
}
