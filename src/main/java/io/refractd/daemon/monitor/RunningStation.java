package io.refractd.daemon.monitor;

import io.refractd.atmosphere.AirSource;
import io.refractd.atmosphere.Occasion;
import io.refractd.atmosphere.source.SourceKind;
import io.refractd.daemon.engine.EngineCounters;
import io.refractd.daemon.engine.InputIntake;
import io.refractd.daemon.journal.JournalHealth;
import io.refractd.daemon.link.LinkState;
import io.refractd.format.wire.InputFormat;
import io.refractd.station.Station;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The parts of a running station, for any thread to look at. */
public record RunningStation(
    Station station,
    EngineCounters counters,
    List<Input> inputs,
    List<LinkState> outputs,
    @Nullable JournalHealth journal) {
  /** One input. */
  public record Input(LinkState link, InputIntake intake, InputFormat format) {}

  /**
   * How a source of air stands now. One that the station does not name has no files, and no lack.
   */
  AirSource.Standing standing(SourceKind<?> kind) {
    EngineCounters.AirInUse air = counters.air();
    Occasion now = air.known().occasion().at(System.nanoTime(), counters.tagNs(System.nanoTime()));
    AirSource named = air.resolver().sources().get(kind.key());
    return named != null
        ? named.standing(air.known(), now)
        : new AirSource.Standing(
            List.of(),
            null,
            kind.empty(SourceKind.Scope.watching(now.site(), ""))
                .standing(air.known(), now)
                .ages());
  }
}
