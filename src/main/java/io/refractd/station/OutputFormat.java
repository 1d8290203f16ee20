package io.refractd.station;

import io.refractd.format.csv.CsvEncoder;
import io.refractd.format.utdf.UtdfEncoder;
import io.refractd.format.wire.Encoder;
import io.refractd.format.wire.json.JsonEncoder;
import io.refractd.format.wire.sbe.NativeFormat;

/** The formats that subscribers can get. */
public enum OutputFormat {
  NATIVE,
  JSON,
  CSV,
  UTDF;

  public Encoder encoder() {
    return switch (this) {
      case NATIVE -> new NativeFormat();
      case JSON -> new JsonEncoder();
      case CSV -> new CsvEncoder();
      case UTDF -> new UtdfEncoder();
    };
  }
}
