package io.refractd.station;

import io.refractd.format.csv.CsvEncoder;
import io.refractd.format.record.RecordEncoder;
import io.refractd.format.record.RecordLayout;
import io.refractd.format.utdf.UtdfEncoder;
import io.refractd.format.wire.Encoder;
import io.refractd.format.wire.json.JsonEncoder;
import io.refractd.format.wire.sbe.NativeFormat;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The formats that subscribers can get. */
public enum OutputFormat {
  NATIVE,
  JSON,
  CSV,
  UTDF,
  RECORD;

  /** Takes the layout that records need. */
  public Encoder encoder(@Nullable RecordLayout layout, boolean withPositions) {
    return switch (this) {
      case NATIVE -> new NativeFormat(withPositions);
      case JSON -> new JsonEncoder(withPositions);
      case CSV -> new CsvEncoder(withPositions);
      case UTDF -> new UtdfEncoder();
      case RECORD -> new RecordEncoder(Objects.requireNonNull(layout));
    };
  }

  /** Why it cannot hold positions; null if it can. */
  public @Nullable String objectionToPositions(@Nullable RecordLayout layout) {
    if (layout != null && !layout.hasPosition()) {
      return layout.name() + " has no field for a position, such as x_m or target_latitude_deg";
    }
    return this == UTDF
        ? "utdf has no place for a position; use native, json, csv or record"
        : null;
  }
}
