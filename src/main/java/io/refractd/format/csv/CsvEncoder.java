package io.refractd.format.csv;

import io.refractd.format.wire.Encoder;
import io.refractd.format.wire.FrameField;
import io.refractd.sample.Sample;
import io.refractd.support.text.TextBuffer;
import java.util.stream.Collectors;

/** Corrected frames as rows, after a header where there is a connection to put it on. */
public final class CsvEncoder implements Encoder {
  @Override
  public void preamble(TextBuffer out) {
    out.add(FrameField.PUBLISHED.stream().map(FrameField::key).collect(Collectors.joining(",")));
    out.add('\n');
  }

  @Override
  public void encode(Sample frame, TextBuffer out) {
    int last = FrameField.PUBLISHED.size() - 1;
    for (int i = 0; i <= last; i++) {
      FrameField.PUBLISHED.get(i).write(frame, out).add(i < last ? ',' : '\n');
    }
  }

  /** Adds text as a field, as {@link RowFields#write} does. */
  public static TextBuffer addField(String field, TextBuffer out) {
    return RowFields.write(field.toCharArray(), 0, field.length(), out);
  }
}
