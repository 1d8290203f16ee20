package io.refractd.format.record;

import io.refractd.format.wire.Decoder;
import io.refractd.format.wire.DecoderSink;
import io.refractd.format.wire.RejectReason;
import io.refractd.sample.QuantityValues;
import io.refractd.support.unit.Quantity;
import java.util.concurrent.TimeUnit;

/** Reads one sender's live records. */
final class RecordDecoder implements Decoder, RecordFramer.Listener {
  private static final long READINGS = QuantityValues.bits(Quantity.READINGS);

  /** Weather that every record repeats is passed on only this often, as judging it allocates. */
  private static final long REPEAT_WEATHER_NS = TimeUnit.MILLISECONDS.toNanos(250);

  /** After this many records' worth of bytes with no record, the layout is the likely cause. */
  private static final int SUSPECT_RECORDS = 4;

  private final DecoderSink sink;
  private final RecordLayout layout;
  private final RecordFramer framer;
  private final RecordReader reader;
  private final boolean measures;
  private final boolean hasReadings;
  private final QuantityValues lastWeather = new QuantityValues();
  private long lastWeatherNs;

  RecordDecoder(DecoderSink sink, RecordLayout layout, int sensor) {
    this.sink = sink;
    this.layout = layout;
    framer = new RecordFramer(layout, this);
    reader = new RecordReader(layout, sensor);
    measures = layout.measures();
    hasReadings = layout.readingFields().length > 0;
  }

  @Override
  public void decode(byte[] bytes, int offset, int length) {
    framer.read(bytes, offset, length, 0);
  }

  @Override
  public void decode(byte[] bytes, int offset, int length, long arrivedNs) {
    framer.read(bytes, offset, length, arrivedNs);
  }

  @Override
  public boolean end() {
    int held = framer.end().length;
    if (held > 0) {
      sink.reject(
          RejectReason.TRUNCATED,
          "a record ends after " + held + " of its " + layout.bytes() + " bytes");
    }
    return held > 0;
  }

  @Override
  public void joinedLate() {
    framer.losePlace();
  }

  @Override
  public void record(byte[] bytes, int at, long arrivedNs) {
    sink.arrived(arrivedNs);
    long nowNs = sink.arrivalTimeNs();
    String fault = reader.read(bytes, at, nowNs);
    if (fault != null) {
      sink.reject(RejectReason.IMPOSSIBLE_VALUE, fault + "; is " + layout.name() + " right?");
      return;
    }
    if (hasReadings && !reader.isDoubted()) {
      weather(reader.weather(bytes, at), nowNs);
    }
    if (measures) {
      sink.measurement(reader.withRecord(bytes, at));
    }
  }

  @Override
  public void stray(byte[] bytes, int at, long before) {
    long suspectBytes = (long) SUSPECT_RECORDS * layout.bytes();
    if (before == 0) {
      sink.reject(RejectReason.DAMAGED, "no record fits: " + framer.objection(at));
    } else if (before % NOISE_BYTES_PER_COUNT == suspectBytes % NOISE_BYTES_PER_COUNT) {
      sink.reject(
          RejectReason.DAMAGED,
          "bytes come, and no record fits "
              + layout.name()
              + ": "
              + framer.likelyCause()
              + "; try 'refractd inspect'");
    }
  }

  private void weather(QuantityValues reading, long nowNs) {
    long tagNs = reader.hasTime() ? reader.measurement().timeNs() : 0;
    reading.sensor(
        reader.namesSensor() ? reader.measurement().sensor() : QuantityValues.ALL_SENSORS);
    boolean isRepeat =
        reading.agrees(lastWeather, READINGS)
            && reading.sensor() == lastWeather.sensor()
            && Math.abs(nowNs - lastWeatherNs) < REPEAT_WEATHER_NS
            && Math.abs(tagNs - lastWeather.timeNs()) < REPEAT_WEATHER_NS;
    if (!isRepeat && reading.hasAny(Quantity.READINGS)) {
      lastWeather.copy(reading.timeNs(tagNs));
      lastWeatherNs = nowNs;
      sink.weather(reading);
    }
  }
}
