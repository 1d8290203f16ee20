package io.refractd.tool.correct;

import io.refractd.correction.TargetTracks;
import io.refractd.sample.Sample;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Follows a file's targets, which have names, as the daemon follows its numbered ones. */
final class NamedTracks {
  private record Name(String sensor, String station, boolean isLaser, String target) {}

  private final TargetTracks tracks = new TargetTracks();

  /** In the order of use. One that is forgotten has long had no track. */
  private final Map<Name, Long> numbers = new LinkedHashMap<>(16, 0.75f, true);

  private long count;
  private @Nullable Name last;
  private long lastNumber;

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
