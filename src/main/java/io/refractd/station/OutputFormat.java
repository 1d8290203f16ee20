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
  public Encoder encoder(@Nullable RecordLayout layout) {
    return switch (this) {
      case NATIVE -> new NativeFormat();
      case JSON -> new JsonEncoder();
      case CSV -> new CsvEncoder();
      case UTDF -> new UtdfEncoder();
      case RECORD -> new RecordEncoder(Objects.requireNonNull(layout));
    };
  }
}
