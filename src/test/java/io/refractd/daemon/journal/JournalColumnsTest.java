package io.refractd.daemon.journal;

import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.air.Site;
import io.refractd.air.Sounding;
import io.refractd.atmosphere.Contribution;
import io.refractd.atmosphere.Knowledge;
import io.refractd.atmosphere.Occasion;
import io.refractd.atmosphere.surface.SelectedWeather;
import io.refractd.daemon.engine.RecordedKnowledge;
import io.refractd.sample.Sample;
import io.refractd.sample.weather.WeatherPolicy;
import java.io.IOException;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** While tables are built for a new sounding, some sensors still use the one before. */
class JournalColumnsTest extends JournalRig {
  private static final int LEVELS = 900;

  @Test
  void sensorsThatUseTwoSoundingsByTurnsWriteEachOnce() throws IOException {
    Sample frame = new Sample();
    try (Session session = new Session(root)) {
      session.sample();
      try (FrameContextReader reader = new FrameContextReader(root, faults::add)) {
        frame.copy(reader.next());
      }
      List<RecordedKnowledge> both =
          List.of(
              session.journal.know(withSounding(10), 2), session.journal.know(withSounding(11), 3));
      for (int i = 0; i < 20; i++) {
        frame.sequence(i + 2);
        session.journal.frame(frame, both.get(i % 2));
      }
    }
    Set<Sounding> entries = Collections.newSetFromMap(new IdentityHashMap<>());
    try (FrameContextReader reader = new FrameContextReader(root, faults::add)) {
      reader.next();
      for (int i = 0; i < 20; i++) {
        assertThat(reader.next()).isNotNull();
        assertThat(reader.known().sonde().levels().get(0).temperatureC()).isEqualTo(10 + i % 2);
        entries.add(reader.known().sonde());
      }
    }
    assertThat(faults).isEmpty();
    assertThat(entries).as("each entry is read into an object of its own").hasSize(2);
  }

  private static Knowledge withSounding(double groundC) {
    Sounding sounding =
        new Sounding(
            new Sounding.Origin("here", 45, 0, 0),
            null,
            true,
            IntStream.range(0, LEVELS)
                .mapToObj(i -> new Sounding.Level(1000 - i, groundC - i * 0.07, 30))
                .toList());
    return new Knowledge(
        new Occasion("", new Site(45, 0), null, 0, 0, true),
        new SelectedWeather(List.of(), WeatherPolicy.DEFAULT),
        List.of(new Contribution("soundings", "").withColumn(sounding)));
  }
}
