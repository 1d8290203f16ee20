package io.refractd.daemon.engine;

import io.refractd.atmosphere.Knowledge;
import io.refractd.atmosphere.surface.WeatherReading;
import io.refractd.sample.Sample;
import io.refractd.station.Station;
import java.security.SecureRandom;
import java.util.List;
import java.util.Map;

/** Keeps what the engine publishes, and all that it was worked out from. It must never wait. */
public interface FrameRecorder {
  /** Keeps nothing. */
  FrameRecorder NONE = new FrameRecorder() {};

  /**
   * What the engine inherits from the last daemon that used this journal.
   *
   * @param weather by the sensor that it is for, with times of arrival on this process's clock
   * @param barometerAboveM the height over the instruments that its pressure was reduced from
   */
  record Past(
      long run,
      long nextSequence,
      long atmosphere,
      Map<Integer, List<WeatherReading>> weather,
      double barometerAboveM) {
    /** Starts a run with a random id, which is most unlikely to have been used before. */
    public static Past newRun() {
      return new Past(new SecureRandom().nextLong(1, 1L << 32), 1, 0, Map.of(), 0);
    }
  }

  default Past past() {
    return Past.newRun();
  }

  /** The frames that follow are corrected under these settings. */
  default void settings(Station station) {}

  /** Takes what is now known. It gets the result back with each frame that was corrected by it. */
  default RecordedKnowledge know(Knowledge known, long atmosphere) {
    return new RecordedKnowledge(known, atmosphere, new byte[0], List.of());
  }

  /** Called before anyone can see the frame. This must not allocate. */
  default void frame(Sample frame, RecordedKnowledge behind) {}

  default void tick() {}

  /** A write to mapped memory has failed, which the JVM may report some calls later. */
  default void fault(InternalError error) {
    throw error;
  }
}
