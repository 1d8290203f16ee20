package io.refractd.daemon;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.air.Conditions;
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
import io.refractd.testing.LiveDaemon;
import io.refractd.testing.Load;
import io.refractd.testing.Program;
import io.refractd.testing.Stations;
import java.net.DatagramSocket;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

class DaemonTest {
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
}
