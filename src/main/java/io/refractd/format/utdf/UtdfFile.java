package io.refractd.format.utdf;

import io.refractd.format.file.RangeCorrector;
import io.refractd.format.file.RangeObservation;
import io.refractd.format.file.RereadableInput;
import io.refractd.format.file.TrackingFile;
import io.refractd.sample.Sample;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads and rewrites a UTDF file. Messages give a record's number in place of a line's.
 *
 * @param dopplerFactor as for {@link UtdfFormat}
 */
public record UtdfFile(RereadableInput input, double dopplerFactor) implements TrackingFile {

  @Override
  public boolean hasWeather() {
    return false;
  }

  @Override
  public void rewrite(RangeCorrector corrector, OutputStream out) throws IOException {
    RecordRewriter rewriter = new RecordRewriter(corrector);
    UtdfReader reader = new UtdfReader(dopplerFactor, rewriter);
    InputStream in = input.bytes();
    byte[] bytes = new byte[8192];
    for (int count = in.read(bytes); count >= 0; count = in.read(bytes)) {
      reader.read(bytes, 0, count);
      rewriter.written.writeTo(out);
      rewriter.written.reset();
    }
    byte[] rest = reader.end();
    if (rest.length > 0) {
      corrector.complain(
          rewriter.number + 1,
          "the file is cut off: this record has " + rest.length + " of 75 bytes");
      out.write(rest);
    }
  }

  private static final class RecordRewriter implements UtdfReader.Listener {
    final ByteArrayOutputStream written = new ByteArrayOutputStream();
    final UtdfEncoder encoder = new UtdfEncoder();
    final RangeCorrector corrector;
    long number;

    RecordRewriter(RangeCorrector corrector) {
      this.corrector = corrector;
    }

    @Override
    public void record(UtdfRecord record, @Nullable Sample measurement) {
      number++;
      if (measurement == null) {
        corrector.reject(number, UtdfReader.NO_TIME);
      } else {
        Sample frame = corrector.correct(observation(record, measurement));
        String warning = UtdfReader.warning(record, measurement, frame.isLight());
        if (warning != null) {
          corrector.warn(number, warning);
        }
        encoder.correct(record, frame);
      }
      written.write(record.bytes, 0, UtdfRecord.BYTES);
    }

    @Override
    public void stray(byte value, long before) {
      if (before == 0) {
        corrector.complain(number + 1, "bytes that are in no whole record come before this one");
      }
      written.write(value);
    }

    private RangeObservation observation(UtdfRecord record, Sample measurement) {
      return new RangeObservation(
          number,
          Integer.toString(record.receivePad()),
          Integer.toString(record.sic()),
          measurement.values().timeNs(record.timeNs()),
          -RangeObservation.legNs(record.rangeM()),
          measurement.state() | measurement.formatState(),
          null,
          0,
          UtdfReader.obstacle(record),
          record.isLight(),
          new RangeObservation.Count(measurement.countS(), 0, false));
    }
  }
}
