package io.refractd.daemon.monitor;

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
}
