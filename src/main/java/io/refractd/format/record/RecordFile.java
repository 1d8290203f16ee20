package io.refractd.format.record;

import io.refractd.format.file.RangeCorrector;
import io.refractd.format.file.RangeObservation;
import io.refractd.format.file.RereadableInput;
import io.refractd.format.file.TrackingFile;
import io.refractd.sample.QuantityValues;
import io.refractd.sample.Sample;
import io.refractd.support.text.DayTime;
import io.refractd.support.text.TextBuffer;
import io.refractd.support.unit.Quantity;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * Reads and rewrites a capture of records. Messages give a record's number in place of a line's.
 */
public record RecordFile(RereadableInput input, RecordFile.Reading reading)
    implements TrackingFile {
  private static final long HOUR_NS = 3600 * DayTime.NS_PER_S;
  private static final long LONGEST_TICK_NS = 60 * DayTime.NS_PER_S;

  /**
   * How to read a capture.
   *
   * @param date that of the first record; each later one takes the date nearest to the one before
   */
  public record Reading(RecordLayout layout, @Nullable LocalDate date) {
    /** Refuses a layout that gives no samples, or that needs a date and has none. */
    public Reading {
      if (!layout.measures()) {
        throw new IllegalArgumentException(layout.name() + " has no elevation, so no samples");
      } else if (date == null && layout.needsDate()) {
        throw new IllegalArgumentException(
            "these records do not give their date; give the first one's, as in --date 2026-03-01");
      }
    }
  }

  @Override
  public boolean hasWeather() {
    return reading.layout().hasWeather();
  }

  @Override
  public void rewrite(RangeCorrector corrector, OutputStream out) throws IOException {
    Rewriter rewriter = new Rewriter(corrector);
    InputStream in = input.bytes();
    byte[] bytes = new byte[8192];
    for (int count = in.read(bytes); count >= 0; count = in.read(bytes)) {
      rewriter.framer.readStored(bytes, count);
      rewriter.flush(out);
    }
    byte[] rest = rewriter.framer.end();
    if (rewriter.number == 0) {
      throw new IllegalArgumentException(
          "no record in it fits " + reading.layout().name() + "; try 'refractd inspect'");
    } else if (rest.length > 0) {
      corrector.complain(
          rewriter.number + 1,
          "the file is cut off: this record has %d of %d bytes"
              .formatted(rest.length, reading.layout().bytes()));
    }
    rewriter.written.add(rest, 0, rest.length);
    rewriter.flush(out);
  }

  private final class Rewriter implements RecordFramer.Listener {
    final RecordLayout layout = reading.layout();
    final RecordFramer framer = new RecordFramer(layout, this);
    final RecordReader reader = new RecordReader(layout, 0);
    final RecordEncoder encoder = new RecordEncoder(layout);
    final boolean namesSensor = layout.has(FieldRole.SENSOR);
    final TextBuffer written = new TextBuffer(1 << 14);
    final QuantityValues weather = new QuantityValues();
    final RangeCorrector corrector;
    long nearNs;
    boolean hasTime;
    long number;
    long weatherNs;
    long lastNs;
    int ticksInRow;

    Rewriter(RangeCorrector corrector) {
      this.corrector = corrector;
      LocalDate date = reading.date();
      nearNs = date == null || !reader.hasTime() ? 0 : DayTime.middleNs(date);
    }

    @Override
    public void record(byte[] bytes, int at, long arrivedNs) {
      number++;
      String fault = reader.read(bytes, at, nearNs);
      if (fault != null) {
        corrector.reject(number, fault);
        written.add(bytes, at, layout.bytes());
        return;
      }
      Sample sample = reader.measurement();
      if (!reader.isDoubted()) {
        if (hasTime && sample.timeNs() < nearNs - HOUR_NS && layout.needsDate()) {
          corrector.warn(
              number, "the time goes back; after a gap of over 12 hours, the date is a day early");
        }
        nearNs = sample.timeNs();
        hasTime = true;
        weather.copy(reader.weather(bytes, at));
        weatherNs = nearNs;
      } else {
        followIdle(sample.timeNs());
      }
      lastNs = sample.timeNs();
      encoder.rewrite(bytes, at, corrector.correct(observation(sample)), written);
    }

    /** An idle radar may send anything, so its clock is believed only while it is seen to run. */
    private void followIdle(long timeNs) {
      boolean ticks = timeNs > lastNs && timeNs - lastNs < LONGEST_TICK_NS;
      ticksInRow = ticks ? ticksInRow + 1 : timeNs == lastNs ? ticksInRow : 0;
      nearNs = ticksInRow >= 3 ? timeNs : nearNs;
      if (nearNs - weatherNs > HOUR_NS) {
        Quantity.READINGS.forEach(quantity -> weather.set(quantity, Double.NaN));
      }
    }

    @Override
    public void stray(byte[] bytes, int at, long before) {
      if (before == 0) {
        corrector.complain(
            number + 1,
            "bytes that are in no record come before this one: " + framer.objection(at));
      }
      written.add(bytes, at, 1);
    }

    /** Nothing is written until a record is found, so a file that is refused gives no output. */
    void flush(OutputStream out) throws IOException {
      if (number > 0 || written.length() > 1 << 20) {
        out.write(written.bytes(), 0, written.length());
        written.clear();
      }
    }

    private RangeObservation observation(Sample sample) {
      QuantityValues values = sample.values();
      Quantity.READINGS.forEach(quantity -> values.set(quantity, weather.get(quantity)));
      return new RangeObservation(
          number,
          namesSensor ? Integer.toString(sample.sensor()) : "",
          Long.toString(sample.target()),
          values.timeNs(sample.timeNs()),
          0,
          sample.state() | sample.formatState(),
          null,
          0,
          null,
          false,
          RangeObservation.Count.INSTANT);
    }
  }
}
