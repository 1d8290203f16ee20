package io.refractd.format.record;

import io.refractd.air.Weather;
import io.refractd.format.wire.Decoder;
import io.refractd.format.wire.DecoderSink;
import io.refractd.format.wire.InputFormat;
import io.refractd.sample.QuantityValues;
import io.refractd.sample.Sample;

/** Live records of one layout. */
public final class RecordFormat implements InputFormat {
  private final RecordLayout layout;
  private final int sensor;
  private final boolean namesSensor;
  private final RecordEncoder simulated;
  private final QuantityValues simulatedWeather = QuantityValues.of(Weather.standard(0));

  /** Takes the sensor for a layout that has no such field. */
  public RecordFormat(RecordLayout layout, int sensor) {
    this.layout = layout;
    this.sensor = sensor;
    namesSensor = layout.has(FieldRole.SENSOR);
    simulated = new RecordEncoder(layout);
  }

  public RecordLayout layout() {
    return layout;
  }

  @Override
  public Decoder newDecoder(DecoderSink sink) {
    return new RecordDecoder(sink, layout, sensor);
  }

  /** With no sync word and no check, a datagram's start is the best sign of a record's. */
  @Override
  public boolean spansDatagrams() {
    return layout.evidenceBits() > 0;
  }

  @Override
  public boolean carriesWeather() {
    return layout.hasWeather();
  }

  @Override
  public boolean carriesMeasurementsOf(int id) {
    return layout.measures() && (namesSensor || id == sensor);
  }

  @Override
  public byte[] write(Sample measurement) {
    return simulated.measured(measurement, simulatedWeather);
  }

  /** Sets the weather in the records that are written from now on. */
  public void reportWeather(QuantityValues reading) {
    simulatedWeather.copy(reading);
  }

  /** Weather that shares a record with a sample goes out with the samples to come. */
  @Override
  public byte[] write(long timeNs, QuantityValues reading) {
    reportWeather(reading);
    return layout.measures() ? new byte[0] : write(new Sample().timeNs(timeNs));
  }
}
