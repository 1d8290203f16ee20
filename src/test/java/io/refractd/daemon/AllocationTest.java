package io.refractd.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.refractd.daemon.engine.CorrectionEngine;
import io.refractd.daemon.journal.JournalWriter;
import io.refractd.daemon.link.OutputTransport;
import io.refractd.format.wire.Decoder;
import io.refractd.format.wire.sbe.NativeFormat;
import io.refractd.model.ModelName;
import io.refractd.station.JournalPolicy;
import io.refractd.station.OutputFormat;
import io.refractd.support.clock.Clocks;
import io.refractd.support.log.Log;
import io.refractd.testing.Frames;
import io.refractd.testing.Stations;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AllocationTest {
  @TempDir Path directory;
  private long writtenBytes;

  /** Escape analysis may hide an allocation only after far more calls than these. */
  @Test
  void aSampleAllocatesNothingFromItsBytesToItsEncodedFrames() throws IOException {
    StringBuilder text =
        new StringBuilder("[station]\nname = \"x\"\nlatitude_deg = 45\nheight_m = 0\n");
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
      text.append(laser ? "kind = \"laser\"\nwavelength_nm = 532\n" : "kind = \"radar\"\n");
      for (int i = 0; i < 100; i++) {
        samples.writeBytes(Frames.measurement(model.code(), i, 3e4 * (1 + i % 30), i - 10, i % 4));
      }
    }
    OutputFanout fanout = new OutputFanout();
    Stream.of(OutputFormat.values()).forEach(format -> fanout.add(format, new CountingOutput()));
    try (Log log = new Log(line -> {});
        JournalWriter journal =
            JournalWriter.open(
                new JournalPolicy(directory, 1 << 26, Duration.ofDays(1), 1 << 22, 1000), log)) {
      CorrectionEngine engine =
          new CorrectionEngine(
              Stations.idle(text.toString()), journal, fanout, Clocks.SYSTEM, () -> {}, log);
      Decoder decoder = engine.newIntake("test", engine::drain).newDecoder(new NativeFormat());
      byte[] bytes = samples.toByteArray();
      ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
      long fewestBytes = Long.MAX_VALUE;
      // The JVM itself allocates now and then, as it loads a class or compiles a method.
      for (int round = 0; round < 8; round++) {
        long before = threads.getCurrentThreadAllocatedBytes();
        decoder.decode(bytes, 0, bytes.length);
        fewestBytes = Math.min(fewestBytes, threads.getCurrentThreadAllocatedBytes() - before);
      }
      assertThat(fewestBytes).isZero();
      assertThat(engine.counters().published()).hasValue(800L * ModelName.values().length);
      assertThat(writtenBytes).isGreaterThan(600 * engine.counters().published().get());
    }
  }

  private final class CountingOutput implements OutputTransport {
    @Override
    public boolean hasReceivers() {
      return true;
    }

    @Override
    public void write(byte[] frame, int length) {
      writtenBytes += length;
    }

    @Override
    public void flush() {}

    @Override
    public void close() {}
  }
}
