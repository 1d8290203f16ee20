package io.refractd.config;

import io.refractd.format.Encoder;
import io.refractd.format.csv.CsvEncoder;
import io.refractd.format.json.JsonEncoder;
import io.refractd.format.sbe.NativeFormat;
import io.refractd.format.utdf.UtdfEncoder;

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
