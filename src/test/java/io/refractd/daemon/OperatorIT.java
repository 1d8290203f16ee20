package io.refractd.daemon;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.refractd.testing.Frames;
import io.refractd.testing.LiveDaemon;
import io.refractd.testing.Load;
import io.refractd.testing.Program;
import io.refractd.testing.Stations;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Reloading, and {@code status}. */
class OperatorIT {
  @TempDir Path directory;

  private String status(LiveDaemon daemon) throws Exception {
    try (Program status =
        new Program(directory, Program.LAUNCHER, "status", daemon.url("metrics", 0).toString())) {
      assertThat(status.exitStatus()).as(status.err()).isZero();
      return status.out();
    }
  }

  @Test
  void aReloadLosesNoSampleAndABadFileChangesNothing() throws Exception {
    String station = Load.STATION + Stations.input(Load.ANY_TCP, "csv");
    String changed =
        station.replace("ray-trace", "gemini")
            + "[[sensor]]\n"
            + "id = 9\n"
            + "name = \"new\"\n"
            + "kind = \"radar\"\n"
            + "model = \"atlas\"\n"
            + "frequency_mhz = 5600\n"
            + "budget_us = 0.001\n";
    try (LiveDaemon daemon = new LiveDaemon(directory, station)) {
      InputStream in = daemon.subscribe(0);
      OutputStream text = daemon.connect("input", 1).getOutputStream();
      text.write("sensor,range_m,elevation_deg,time_ns\n".getBytes(UTF_8));
      Socket radar = daemon.connect("input", 0);
      CompletableFuture<Integer> sending =
          new Load(14).send(radar.getOutputStream(), Integer.MAX_VALUE, 5000);
      List<Integer> models = new CopyOnWriteArrayList<>(List.of(3));
      CompletableFuture<Frames.Result> reading =
          Load.inBackground(
              () -> {
                // After new weather, one sensor's frames may overtake the other's.
                int[] nextSample = new int[3];
                for (int i = 0; ; i++) {
                  Frames.Result frame = Load.expect(in, i + 1, i + 1);
                  if (frame.sensor() == 9) {
                    return frame;
                  }
                  assertThat(frame.sample()).isEqualTo(nextSample[frame.sensor()]++);
                  if (frame.sensor() == 1 && frame.model() != models.get(models.size() - 1)) {
                    models.add(frame.model());
                  }
                }
              });
      for (String next : List.of(changed, station, changed)) {
        int before = models.size();
        daemon.reload(next);
        Program.waitUntil(() -> models.size() > before || reading.getNow(null) != null);
      }
      daemon.reload(station.replace("ray-trace", "ray-race"));
      assertThat(status(daemon))
          .contains("not reloaded", "'ray-race' is not one of", "c-band (gemini)");
      daemon.reload(station + Stations.output(Load.ANY_TCP, "json"));
      assertThat(status(daemon)).contains("have both changed", "c-band (gemini)");
      daemon.reload(changed + Stations.output(Load.ANY_TCP, "json"));
      assertThat(status(daemon)).contains("need a restart");
      text.write(("new,2e6,20," + Frames.TIME_NS + "\n").getBytes(UTF_8));
      assertThat(reading.join()).returns(7, Frames.Result::model).returns(8, Frames.Result::flags);
      radar.close();
      sending.join();
      assertThat(models).containsExactly(3, 8, 3, 8);
      assertThat(daemon.metric("samples_total", "new")).isOne();
      assertThat(daemon.metric("dropped_total")).isZero();
    }
    try (Program replay =
        new Program(directory, Program.LAUNCHER, "replay", "journal", "--verify")) {
      assertThat(replay.exitStatus()).as(replay.out() + replay.err()).isZero();
    }
  }

  @Test
  void underNohupItOutlivesAHangUpAndSaysHowToKeepReloading() throws Exception {
    try (LiveDaemon daemon = new LiveDaemon(directory, "", List.of("nohup"), Load.STATION)) {
      assertThat(daemon.program().err()).contains("SIGHUP is ignored", "setsid");
      daemon.hangUp();
      daemon.connect("input", 0).getOutputStream().write(new Load(1).next(1));
      daemon.awaitMetric("published_total", 1);
      assertThat(daemon.metric("reloads_total")).isZero();
    }
  }

  @Test
  void statusSaysWhyTheWeatherIsStale() throws Exception {
    Path port = directory.resolve("ttyUSB0");
    try (LiveDaemon daemon =
        new LiveDaemon(
            directory,
            Load.STATION
                + Stations.input("serial://" + port, "nmea")
                + "[weather]\nmax_age_s = 0.001\n")) {
      assertThat(status(daemon))
          .contains("ALARM", "no weather yet: " + port + " is missing", "no subscriber");
      InputStream in = daemon.subscribe(0);
      daemon.connect("input", 0).getOutputStream().write(new Load(1).next(1));
      Frames.nextResult(in);
      assertThat(status(daemon))
          .containsPattern("no weather for \\d+ s: ")
          .contains("1 subscriber", "1 samples");
      JsonNode json = new ObjectMapper().readTree(daemon.get("/status").body());
      assertThat(json.at("/inputs/1/state").asText()).isEqualTo("alarm");
      assertThat(json.at("/outputs/0/peers/0/state").asText()).isEqualTo("ok");
      assertThat(json.at("/sensors/0/latest/range_correction_m").asDouble()).isGreaterThan(2);
      assertThat(json.at("/sensors/1/latest").isNull()).isTrue();
    }
  }
}
