package io.refractd.daemon.engine;

import io.refractd.sample.frame.CorrectedFrame;
import io.refractd.sample.weather.SensorAtmosphere;
import io.refractd.sample.weather.WeatherReading;
import io.refractd.station.Station;
import java.security.SecureRandom;
import java.util.List;

/** Keeps what the engine publishes, and all that it was worked out from. It must never wait. */
public interface FrameRecorder {
  /** Keeps nothing. */
  FrameRecorder NONE = new FrameRecorder() {};

  /**
   * What the engine inherits from the last daemon that used this journal.
   *
   * @param weather with its times of arrival on this process's monotonic clock
   * @param barometerAboveM the height over the instruments that its pressure was reduced from
   */
  record Past(
      long run,
      long nextSequence,
      long atmosphere,
      List<WeatherReading> weather,
      double barometerAboveM) {
    /** Starts a run with a random id, which is most unlikely to have been used before. */
    public static Past newRun() {
      return new Past(new SecureRandom().nextLong(1, 1L << 32), 1, 0, List.of(), 0);
    }
  }

  default Past past() {
    return Past.newRun();
  }

  /** The frames that follow are corrected under these settings. */
  default void settings(Station station) {}

  default void weather(List<WeatherReading> weather, long atmosphere, long nowNs) {}

  /**
   * Called before anyone can see the frame. This must not allocate.
   *
   * @param trackRateDps the elevation rate that was taken from the track, or NaN
   */
  default void frame(
      CorrectedFrame frame, SensorAtmosphere atmosphere, long arrivedNs, double trackRateDps) {}

  default void tick() {}

  /** A write to mapped memory has failed, which the JVM may report some calls later. */
  default void fault(InternalError error) {
    throw error;
  }
}
