package io.refractd.tool.correct;

import io.refractd.air.Site;
import io.refractd.correction.BorrowedRanges;
import io.refractd.correction.TargetTracks;
import io.refractd.sample.Sample;
import io.refractd.sample.Sensor;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Follows a file's targets, which have names, as the daemon follows its numbered ones. */
final class NamedTracks {
  private record Name(String sensor, String station, boolean isLaser, String target) {}

  private final TargetTracks tracks = new TargetTracks();

  /** In the order of use. One that is forgotten has long had no track. */
  private final Map<Name, Long> numbers = new LinkedHashMap<>(16, 0.75f, true);

  private final Map<String, Long> shared = new LinkedHashMap<>(16, 0.75f, true);
  private final BorrowedRanges ranges;
  private long count;
  private @Nullable Name last;
  private long lastNumber;

  NamedTracks(@Nullable StationSetup station) {
    ranges =
        station == null
            ? new BorrowedRanges(new Site(0, 0), List.of())
            : new BorrowedRanges(station.site(), station.sensors());
  }

  /**
   * Passes a range between the sensors that see one target, once its own track has been followed.
   */
  void shareRange(Sample sample, Sensor sensor, String target) {
    if (ranges.isNeeded()) {
      long number = shared.computeIfAbsent(target, unused -> count++);
      ranges.follow(sample, sensor.id(), sensor.anglesAlone(), number);
      if (shared.size() > 8 * TargetTracks.MOST_TARGETS) {
        shared.remove(shared.keySet().iterator().next());
      }
    }
  }

  /** Gives a sample the number of its target, as one instrument sees it, and then its tracks. */
  TargetTracks of(Sample sample, String sensor, String station, boolean isLaser, String target) {
    if (last == null
        || !last.sensor().equals(sensor)
        || !last.station().equals(station)
        || last.isLaser() != isLaser
        || !last.target().equals(target)) {
      last = new Name(sensor, station, isLaser, target);
      lastNumber = numbers.computeIfAbsent(last, unused -> count++);
      if (numbers.size() > 8 * TargetTracks.MOST_TARGETS) {
        numbers.remove(numbers.keySet().iterator().next());
      }
    }
    sample.target(lastNumber);
    return tracks;
  }
}
