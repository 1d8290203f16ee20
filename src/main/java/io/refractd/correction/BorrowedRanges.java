package io.refractd.correction;

import io.refractd.air.Site;
import io.refractd.sample.Sample;
import io.refractd.sample.Sensor;
import io.refractd.sample.track.AnglesAlone;
import java.util.List;
import java.util.stream.Stream;
import org.agrona.collections.Int2ObjectHashMap;
import org.agrona.collections.Long2ObjectHashMap;

/**
 * Gives a sample with no range the distance to where another sensor has its target. Like the {@link
 * TargetTracks}, which come first, it depends on the order of samples. It never allocates.
 */
public final class BorrowedRanges {
  private final Int2ObjectHashMap<Viewpoint> lenders = new Int2ObjectHashMap<>();
  private final Int2ObjectHashMap<Viewpoint> borrowers = new Int2ObjectHashMap<>();
  private final Long2ObjectHashMap<LentTrack> byKey;

  /** These are taken in turn. A target that loses its own gets another with its next sample. */
  private final LentTrack[] tracks;

  private int next;

  public BorrowedRanges(Site station, List<Sensor> sensors) {
    for (Sensor sensor : sensors) {
      for (Sensor lender : sensors) {
        if (sensor.anglesAlone().rangeFrom() == lender.id()) {
          borrowers.put(sensor.id(), new Viewpoint(sensor, station));
          lenders.put(lender.id(), new Viewpoint(lender, station));
        }
      }
    }
    int count = lenders.isEmpty() ? 0 : TargetTracks.MOST_TARGETS;
    tracks = Stream.generate(LentTrack::new).limit(count).toArray(LentTrack[]::new);
    byKey = new Long2ObjectHashMap<>(4 * count, 0.5f);
  }

  /** Whether any sensor borrows a range. */
  public boolean isNeeded() {
    return tracks.length > 0;
  }

  /**
   * Remembers a lender's sample, or narrows the range that is assumed for a borrower's.
   *
   * @param target its number, which all the sensors share
   */
  public void follow(Sample sample, int sensor, AnglesAlone choice, long target) {
    if (!isNeeded() || (sample.timeNs() == 0 && sample.arrivedNs() == 0)) {
      return;
    }
    if (Double.isNaN(sample.rangeM())) {
      Viewpoint borrower = choice.usesLastRange() ? borrowers.get(sensor) : null;
      LentTrack track = borrower == null ? null : byKey.get(target << 16 | choice.rangeFrom());
      if (borrower != null && track != null) {
        track.offerTo(sample, borrower, choice.lastRangeMaxAgeS());
      }
    } else if (!sample.is(Sample.DOUBTED)
        && !Double.isNaN(sample.azimuthDeg() + sample.elevationDeg())) {
      Viewpoint lender = lenders.get(sensor);
      if (lender != null) {
        track(target << 16 | sensor).remember(sample, lender);
      }
    }
  }

  private LentTrack track(long key) {
    LentTrack track = byKey.get(key);
    if (track == null) {
      track = tracks[next];
      next = (next + 1) % tracks.length;
      byKey.remove(track.key);
      byKey.put(key, track.startFor(key));
    }
    return track;
  }
}
