package io.refractd.orbit;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tables of positions that follow one another. No polynomial crosses from one to the next. */
public record Arcs(List<Arc> arcs) implements Ephemeris {
  /**
   * A table, and the times at which it may be used.
   *
   * @param turnDoubtRad how far it may be turned about the Earth's axis
   */
  public record Arc(PositionTable table, long startNs, long endNs, double turnDoubtRad) {}

  @Override
  public long startNs() {
    return arcs.stream().mapToLong(Arc::startNs).min().orElseThrow();
  }

  @Override
  public long endNs() {
    return arcs.stream().mapToLong(Arc::endNs).max().orElseThrow();
  }

  @Override
  public @Nullable EarthFixed at(long posixNs, long laterNs) {
    Arc arc = arc(posixNs + laterNs);
    return arc == null ? null : arc.table.at(posixNs, laterNs);
  }

  @Override
  public double sigmaM(long posixNs) {
    Arc arc = arc(posixNs);
    EarthFixed position = at(posixNs, 0);
    return arc == null || position == null
        ? 0
        : Math.hypot(arc.table.sigmaM(posixNs), arc.turnDoubtRad * position.lengthM());
  }

  @Override
  public @Nullable String doubt(long posixNs) {
    Arc arc = arc(posixNs);
    return arc == null ? null : arc.table.doubt(posixNs);
  }

  /** Where two overlap, the later in the file serves. */
  private @Nullable Arc arc(long posixNs) {
    for (int i = arcs.size() - 1; i >= 0; i--) {
      if (posixNs >= arcs.get(i).startNs && posixNs <= arcs.get(i).endNs) {
        return arcs.get(i);
      }
    }
    return null;
  }
}
