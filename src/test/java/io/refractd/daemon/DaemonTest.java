package io.refractd.daemon;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.air.Conditions;
import io.refractd.daemon.link.EarlyWaker;
import io.refractd.model.Model;
import io.refractd.model.ModelName;
import io.refractd.model.PreparedModel;
import io.refractd.sample.Instrument;
import io.refractd.sample.Sensor;
import io.refractd.sample.track.AnglesAlone;
import io.refractd.station.Endpoint;
import io.refractd.station.Station;
import io.refractd.support.log.Log;
import io.refractd.testing.Frames;
import io.refractd.testing.InProcessDaemon;
import io.refractd.testing.LiveDaemon;
import io.refractd.testing.Load;
import io.refractd.testing.Needs;
import io.refractd.testing.Program;
import io.refractd.testing.Stations;
import java.io.OutputStream;
import java.net.DatagramSocket;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DaemonTest {
  private static final long BEAT_NS = 15_000_000;

  @Test
  void anErrorOnTheCorrectingThreadEndsTheDaemonAsAFailure() throws Exception {
    Model faulty =
        new Model() {
          @Override
          public ModelName name() {
            return ModelName.ATLAS;
          }

          @Override
          public PreparedModel prepare(Conditions conditions) {
            if (conditions.weather().pressureHpa() == 777) {
              throw new StackOverflowError("on purpose");
            }
            return ModelName.ATLAS.model().prepare(conditions);
          }
        };
    Station plain = Stations.idle(Stations.SITE_AND_SENSORS);
    Station station =
        plain.withSettingsOf(
            new Station(
                "",
                plain.site(),
                plain.weather(),
                plain.rayTrace(),
                Map.of(),
                "",
                List.of(
                    new Sensor(
                        1,
                        "faulty",
                        NaN,
                        NaN,
                        faulty,
                        false,
                        1000,
                        Sensor.ANY_AGE,
                        false,
                        null,
                        false,
                        AnglesAlone.DEFAULT,
                        Instrument.PERFECT)),
                List.of(),
                List.of(),
                null,
                null,
                plain.tuning(),
                ""));
    List<String> said = new CopyOnWriteArrayList<>();
    try (Log log = new Log(said::add);
        Daemon daemon = Daemon.start(station, log);
        DatagramSocket socket = new DatagramSocket()) {
      socket.connect(Endpoint.parse(daemon.inputUrls().get(0)).resolve());
      LiveDaemon.send(socket, Frames.weather(777, 10, 50));
      assertThat(Load.inBackground(daemon::awaitEnd))
          .succeedsWithin(Program.PATIENCE)
          .isEqualTo(false);
    }
    assertThat(said)
        .anyMatch(line -> line.contains("has died: java.lang.StackOverflowError: on purpose"));
  }

  @Test
  void wakingEarlyShowsOnlyInItsOwnMetric(@TempDir Path folder) throws Exception {
    Needs.that(EarlyWaker.isPossible(), "this machine cannot wake early");
    String station =
        Stations.SITE_AND_SENSORS
            + "[tuning]\nwarm_up_s = 0\n"
            + Stations.input("tcp://127.0.0.1:0", "native")
            + Stations.output("tcp://127.0.0.1:0", "native");
    try (InProcessDaemon daemon = new InProcessDaemon(folder, station)) {
      OutputStream radar = daemon.input();
      int sent = 0;
      long endNs = System.nanoTime() + Program.PATIENCE.toNanos();
      while (daemon.metric("spin_seconds_total") == 0 && System.nanoTime() < endNs) {
        for (int i = 0; i < 25; i++) {
          LockSupport.parkNanos(BEAT_NS - Math.floorMod(System.nanoTime(), BEAT_NS));
          radar.write(Frames.measurement(1, sent++, 2e6, 20));
        }
      }
      assertThat(daemon.metric("spin_seconds_total")).isPositive();
      daemon.awaitMetric("published_total", sent);
      assertThat(daemon.metric("samples_total")).isEqualTo(sent);
    }
  }
}
