package io.refractd.format.wire;

import io.refractd.sample.Sample;

/** A format that carries weather readings and no measurements. */
public interface WeatherFormat extends InputFormat {
  @Override
  default boolean carriesWeather() {
    return true;
  }

  @Override
  default boolean carriesMeasurementsOf(int sensor) {
    return false;
  }

  @Override
  default byte[] write(Sample measurement) {
    throw new UnsupportedOperationException("this format carries only weather");
  }
}
