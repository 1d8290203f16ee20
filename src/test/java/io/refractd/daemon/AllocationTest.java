package io.refractd.daemon;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.refractd.air.IonosphereMaps;
import io.refractd.atmosphere.AirResolver;
import io.refractd.atmosphere.source.IonosphereSource;
import io.refractd.daemon.engine.CorrectionEngine;
import io.refractd.daemon.journal.JournalWriter;
import io.refractd.daemon.link.OutputTransport;
import io.refractd.format.file.ionosphere.IonosphereProduct;
import io.refractd.format.record.RecordFormat;
import io.refractd.format.record.RecordLayout;
import io.refractd.format.wire.Decoder;
import io.refractd.format.wire.sbe.NativeFormat;
import io.refractd.model.ModelName;
import io.refractd.sample.Sample;
import io.refractd.station.JournalPolicy;
import io.refractd.station.OutputFormat;
import io.refractd.support.clock.Clocks;
import io.refractd.support.log.Log;
import io.refractd.testing.CrookedRadar;
import io.refractd.testing.Frames;
import io.refractd.testing.Records;
import io.refractd.testing.Stations;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AllocationTest {
  private static final String CSV_INPUT = Stations.input("tcp://127.0.0.1:0", "csv");

  @TempDir Path directory;
  private long writtenBytes;

  /** Escape analysis may hide an allocation only after far more calls than these. */
  @Test
  void aSampleAllocatesNothingFromItsBytesToItsEncodedFrames() throws IOException {
    StringBuilder text =
        new StringBuilder("[station]\nname = \"x\"\nlatitude_deg = 45\nheight_m = 0\n");
    text.append("longitude_deg = 10\n");
    ByteArrayOutputStream samples = new ByteArrayOutputStream();
    for (ModelName model : ModelName.values()) {
      boolean laser = model.objection(false) != null;
      text.append(
          "[[sensor]]\nid = "
              + model.code()
              + "\nname = \""
              + model
              + "\"\nmodel = \""
              + model
              + "\"\n");
      text.append(
          laser
              ? "kind = \"laser\"\nwavelength_nm = 532\n"
              : "kind = \"radar\"\nfrequency_mhz = 5600\n");
      text.append("noise = { range_m = 2, azimuth_deg = 0.01, elevation_deg = 0.01 }\n");
      text.append("ellipsoid_height_m = 70\n");
      text.append("height_m = 30\nangles_alone = \"last-range-or-far\"\n");
      text.append(laser ? "range_from = \"ray-trace\"\n" : "");
      if (model.code() % 2 == 1) {
        text.append("[sensor.calibration]\ntime_bias_s = 0.01\n" + CrookedRadar.TERMS);
      }
      for (int i = 0; i < 100; i++) {
        double rangeM = i % 7 == 0 ? 0 : 3e4 * (1 + i % 30);
        samples.writeBytes(Frames.measurement(model.code(), i, rangeM, i - 10, i % 4));
      }
    }
    text.append(Stations.output("udp://127.0.0.1:9", "native", "position = true"));
    RecordLayout packed = Records.layout(Records.text(Records.PACKED));
    OutputFanout fanout = new OutputFanout();
    Stream.of(OutputFormat.values())
        .forEach(format -> fanout.add(format.encoder(packed, true), new CountingOutput()));
    try (Log log = new Log(line -> {});
        JournalWriter journal =
            JournalWriter.open(
                new JournalPolicy(directory, 1 << 26, Duration.ofDays(1), 1 << 22, 1000, true),
                log)) {
      CorrectionEngine engine =
          new CorrectionEngine(
              Stations.idle(text.toString()), journal, fanout, Clocks.SYSTEM, () -> {}, log);
      giveGradientsAndMaps(engine);
      Decoder decoder = engine.newIntake("test", engine::drain).newDecoder(new NativeFormat());
      assertThat(fewestBytes(engine, decoder, samples.toByteArray()))
          .as("tracing near targets")
          .isZero();
      engine.air().buildTables(() -> {});
      assertThat(fewestBytes(engine, decoder, samples.toByteArray()))
          .as("looking them up")
          .isZero();
      assertThat(engine.counters().published()).hasValue(1600L * ModelName.values().length);
      assertThat(writtenBytes).isGreaterThan(600 * engine.counters().published().get());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"packed", "float", "octal"})
  void norDoesARecord(String example) throws IOException {
    String text = Records.text(Path.of("config/example-" + example + ".toml"));
    // Weather allocates as it is judged, so it is left out. With no sync word, more is done.
    text = text.replaceAll("(pressure|temperature|humidity)_.*|sync = .FAF320.", "");
    RecordFormat format = new RecordFormat(Records.layout(text), 1);
    ByteArrayOutputStream records = new ByteArrayOutputStream();
    for (int i = 0; i < 100; i++) {
      Sample sample = new Sample().sensor(1).timeNs(Frames.TIME_NS + i * 100_000_000L);
      records.writeBytes(
          format.write(sample.rangeM(9e5 - i).azimuthDeg(9).elevationDeg(5 + i / 99.0)));
    }
    OutputFanout fanout = new OutputFanout();
    fanout.add(OutputFormat.RECORD.encoder(format.layout(), false), new CountingOutput());
    try (Log log = new Log(line -> {});
        JournalWriter journal =
            JournalWriter.open(
                new JournalPolicy(directory, 1 << 24, Duration.ofDays(1), 1 << 20, 1000, true),
                log)) {
      CorrectionEngine engine =
          new CorrectionEngine(
              Stations.idle(Stations.SITE_AND_SENSORS),
              journal,
              fanout,
              Clocks.SYSTEM,
              () -> {},
              log);
      Decoder decoder = engine.newIntake("test", engine::drain).newDecoder(format);
      assertThat(fewestBytes(engine, decoder, records.toByteArray())).isZero();
      assertThat(writtenBytes).isEqualTo(8L * records.size());
    }
  }

  /** The JVM itself allocates now and then, as it loads a class or compiles a method. */
  private static long fewestBytes(CorrectionEngine engine, Decoder decoder, byte[] bytes) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long fewestBytes = Long.MAX_VALUE;
    for (int round = 0; round < 8; round++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      decoder.decode(bytes, 0, bytes.length);
      decoder.end();
      engine.finish();
      fewestBytes = Math.min(fewestBytes, threads.getCurrentThreadAllocatedBytes() - before);
    }
    return fewestBytes;
  }

  private static void giveGradientsAndMaps(CorrectionEngine engine) {
    byte[] reading = "gradient_north_m,gradient_east_m\n0.001,0.001\n".getBytes(UTF_8);
    engine
        .newIntake("gnss", engine::drain)
        .newDecoder(Stations.idle(Stations.SITE_AND_SENSORS + CSV_INPUT).inputs().get(0).format())
        .decode(reading, 0, reading.length);
    List<short[]> flat =
        List.of(new short[] {270, 270, 270, 270}, new short[] {270, 270, 270, 270});
    IonosphereMaps maps =
        new IonosphereMaps(
            450_000,
            new IonosphereMaps.Axis(90, -180, 2),
            new IonosphereMaps.Axis(-180, 360, 2),
            true,
            new long[] {Frames.TIME_NS - 1, Frames.TIME_NS + 1},
            flat,
            flat);
    IonosphereProduct product = new IonosphereProduct("", maps, 0, Long.MAX_VALUE);
    engine
        .air()
        .offer(new AirResolver(Map.of("ionosphere", new IonosphereSource(List.of(product)))));
    engine.air().reviewNow();
  }

  private final class CountingOutput implements OutputTransport {
    @Override
    public boolean hasReceivers() {
      return true;
    }

    @Override
    public void write(byte[] frame, int length, long ageNs) {
      writtenBytes += length;
    }

    @Override
    public void flush() {}

    @Override
    public void close() {}
  }
}
