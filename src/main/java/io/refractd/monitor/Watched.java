package io.refractd.monitor;

import io.refractd.config.Station;
import io.refractd.engine.Counters;
import io.refractd.engine.Intake;
import io.refractd.format.InputFormat;
import io.refractd.journal.JournalHealth;
import io.refractd.link.Link;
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
