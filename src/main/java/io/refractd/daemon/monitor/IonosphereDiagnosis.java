package io.refractd.daemon.monitor;

import io.refractd.air.Site;
import io.refractd.daemon.engine.EngineCounters;
import io.refractd.daemon.monitor.StatusReport.State;
import io.refractd.sample.frame.IonosphereSource;
import io.refractd.sample.weather.WeatherReading;
import io.refractd.support.text.DayTime;
import io.refractd.support.text.Timestamps;
import io.refractd.support.unit.Quantity;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Says which files about the ionosphere the daemon holds, and which of them is in use. */
record IonosphereDiagnosis(EngineCounters counters, long nowNs) {
  /** A line for each file, with the content that it gives over the site. */
  List<StatusReport.WeatherSource> sources(Site site, boolean outranked) {
    List<StatusReport.WeatherSource> lines = new ArrayList<>();
    long presentNs = timeNs();
    boolean taken = outranked;
    for (IonosphereSource file : counters.ionosphere().files()) {
      long timeNs = Math.max(file.startNs(), Math.min(file.endNs(), presentNs));
      double tecu = file.content().verticalTecu(timeNs, site.latitudeDeg(), site.longitudeDeg());
      boolean covers = timeNs == presentNs && !Double.isNaN(tecu);
      String reason =
          covers
              ? taken ? "a better source is in use" : "the best source that covers this time"
              : Double.isNaN(tecu)
                  ? "it does not cover the site"
                  : (timeNs < presentNs ? "it ended at " : "it starts at ") + DayTime.show(timeNs);
      lines.add(
          new StatusReport.WeatherSource(
              Quantity.VERTICAL_TEC.key(),
              file.name(),
              Double.isNaN(tecu) ? 0 : Math.round(10 * tecu) / 10.0,
              ageS(file),
              covers && !taken,
              covers ? State.OK : State.IDLE,
              reason));
      taken |= covers;
    }
    return lines;
  }

  /** Why the best kind of file that is held does not serve now, or null if it does. */
  @Nullable String lack(Site site) {
    List<IonosphereSource> files = counters.ionosphere().files();
    long timeNs = timeNs();
    List<IonosphereSource> serving =
        files.stream()
            .filter(file -> file.startNs() <= timeNs && timeNs <= file.endNs())
            .filter(
                file ->
                    !Double.isNaN(
                        file.content()
                            .verticalTecu(timeNs, site.latitudeDeg(), site.longitudeDeg())))
            .toList();
    if (serving.isEmpty()) {
      return "no file covers the site at this time";
    }
    boolean mapsFail =
        serving.stream().allMatch(IonosphereSource::isBroadcast)
            && !files.stream().allMatch(IonosphereSource::isBroadcast);
    return mapsFail ? "the maps do not cover this time, which leaves the broadcast model" : null;
  }

  /** The time since a live content came, or since the freshest file of a kind ended. */
  double ageS(String source) {
    if (source.equals("measured")) {
      WeatherReading reading = counters.weather().selected().get(Quantity.VERTICAL_TEC);
      return reading == null ? Double.POSITIVE_INFINITY : (nowNs - reading.arrivedNs()) / 1e9;
    }
    boolean broadcast = source.equals("broadcast");
    return counters.ionosphere().files().stream()
        .filter(file -> file.isBroadcast() == broadcast)
        .mapToDouble(this::ageS)
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  private double ageS(IonosphereSource file) {
    return Math.max(0, Math.rint(((double) timeNs() - file.endNs()) / 1e9));
  }

  /** Files are chosen by the samples' tags, so their clock counts once one has come. */
  private long timeNs() {
    long tagNs = counters.tagNs(nowNs);
    return tagNs != 0 ? tagNs : Timestamps.nowNs();
  }
}
