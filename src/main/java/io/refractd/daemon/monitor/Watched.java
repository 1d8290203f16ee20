package io.refractd.daemon.monitor;

import io.refractd.daemon.engine.Counters;
import io.refractd.daemon.engine.Intake;
import io.refractd.daemon.journal.JournalHealth;
import io.refractd.daemon.link.Link;
import io.refractd.format.wire.InputFormat;
import io.refractd.station.Station;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The parts of a running station, for any thread to look at. */
public record Watched(
    Station station,
    Counters counters,
    List<Input> inputs,
    List<Link> outputs,
    @Nullable JournalHealth journal) {
  /** One input. */
  public record Input(Link link, Intake intake, InputFormat format) {}
}
