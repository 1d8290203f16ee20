package io.refractd.format.json;

import io.refractd.format.Encoder;
import io.refractd.format.FrameField;
import io.refractd.frame.Corrected;
import io.refractd.frame.Flag;
import io.refractd.text.TextBuffer;

/** One object a line, keyed by the frame's field names. */
public final class JsonEncoder implements Encoder {
  @Override
  public void encode(Corrected frame, TextBuffer out) {
    for (int i = 0; i < FrameField.PUBLISHED.size(); i++) {
      FrameField field = FrameField.PUBLISHED.get(i);
      out.add(i == 0 ? '{' : ',').add('"').add(field.key()).add("\":");
      if (field == FrameField.FLAGS) {
        Flag.addNames(frame.flags(), "\"", ',', out.add('[')).add(']');
      } else if (field == FrameField.TIME || (field == FrameField.MODEL && frame.model() != 0)) {
        field.write(frame, out.add('"')).add('"');
      } else {
        int before = out.length();
        if (field.write(frame, out).length() == before) {
          out.add("null");
        }
      }
    }
    out.add("}\n");
  }
}
