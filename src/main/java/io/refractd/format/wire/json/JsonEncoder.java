package io.refractd.format.wire.json;

import io.refractd.format.wire.Encoder;
import io.refractd.format.wire.FrameField;
import io.refractd.sample.FrameFlag;
import io.refractd.sample.PositionField;
import io.refractd.sample.Sample;
import io.refractd.support.text.TextBuffer;

/** One object a line, keyed by the frame's field names. */
public final class JsonEncoder implements Encoder {
  private final boolean withPositions;

  public JsonEncoder(boolean withPositions) {
    this.withPositions = withPositions;
  }

  @Override
  public void encode(Sample frame, TextBuffer out) {
    for (int i = 0; i < FrameField.PUBLISHED.size(); i++) {
      FrameField field = FrameField.PUBLISHED.get(i);
      out.add(i == 0 ? '{' : ',').add('"').add(field.key()).add("\":");
      if (field == FrameField.FLAGS) {
        FrameFlag.addNames(frame.flags(), "\"", ',', out.add('[')).add(']');
      } else if (field == FrameField.TIME || (field == FrameField.MODEL && frame.model() != 0)) {
        field.write(frame, out.add('"')).add('"');
      } else {
        int before = out.length();
        if (field.write(frame, out).length() == before) {
          out.add("null");
        }
      }
    }
    for (int i = 0; withPositions && i < PositionField.ALL.size(); i++) {
      PositionField field = PositionField.ALL.get(i);
      field.write(
          frame, out.add(",\"").add(field.key()).add(frame.hasPosition() ? "\":" : "\":null"));
    }
    out.add("}\n");
  }
}
