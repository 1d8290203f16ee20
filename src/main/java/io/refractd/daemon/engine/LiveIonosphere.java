package io.refractd.daemon.engine;

import io.refractd.air.Site;
import io.refractd.sample.frame.CorrectedFrame;
import io.refractd.sample.frame.IonosphereSource;
import io.refractd.sample.weather.SelectedWeather;
import io.refractd.sample.weather.WeatherReading;
import io.refractd.station.Sensor;
import io.refractd.support.unit.Quantity;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the daemon knows of the ionosphere: files from a folder, and a live electron content. */
public final class LiveIonosphere {
  private volatile List<IonosphereSource> files = List.of();
  private Site site = new Site(0, 0);
  private @Nullable WeatherReading measured;
  private long maxAgeNs;

  /** From any thread: these are all the files, best first, from the next sample on. */
  public void offer(List<IonosphereSource> all) {
    files = all;
  }

  /** Safe on any thread. */
  public List<IonosphereSource> files() {
    return files;
  }

  /** A content that is suspect gives way to the files. */
  void update(Site where, SelectedWeather weather) {
    WeatherReading reading = weather.get(Quantity.VERTICAL_TEC);
    site = where;
    measured = reading == null || reading.suspicion() != null ? null : reading;
    maxAgeNs = weather.policy().maxAgeNs();
  }

  /** Gives a frame its ionosphere. A sample's own frequency outranks its sensor's. */
  void choose(CorrectedFrame frame, Sensor sensor, long arrivedNs) {
    double frequencyMhz =
        sensor.isLaser() || Double.isNaN(frame.frequencyMhz())
            ? sensor.frequencyMhz()
            : frame.frequencyMhz();
    double tecu =
        measured == null || measured.ageNs(arrivedNs, frame.timeNs()) > maxAgeNs
            ? Double.NaN
            : measured.value();
    frame
        .ionosphere()
        .choose(frequencyMhz, tecu, files, sensor.siteAt(site), frame, frame.elevationDeg());
  }
}
