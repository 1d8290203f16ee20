package io.refractd.sample.frame;

import io.refractd.sample.QuantityValues;
import io.refractd.support.unit.Quantity;
import java.util.List;

/** A weather reading in its native layout. */
public final class WeatherFrame extends NativeFrame {
  private static final List<Quantity> FIELDS =
      List.of(Quantity.PRESSURE, Quantity.TEMPERATURE, Quantity.HUMIDITY, Quantity.ZENITH_DELAY);

  public WeatherFrame() {
    super(FrameType.WEATHER);
  }

  public QuantityValues reading() {
    QuantityValues reading = new QuantityValues().timeNs(i64(0));
    for (int i = 0; i < FIELDS.size(); i++) {
      reading.set(FIELDS.get(i), f64(8 + 8 * i));
    }
    return reading;
  }

  public WeatherFrame reading(long timeNs, QuantityValues reading) {
    i64(0, timeNs);
    for (int i = 0; i < FIELDS.size(); i++) {
      f64(8 + 8 * i, reading.get(FIELDS.get(i)));
    }
    return this;
  }
}
