package io.refractd.station;

import java.util.List;
import java.util.Optional;

/**
 * The {@code [tuning]} table.
 *
 * @param busyPoll whether the correcting thread spins, and so takes a whole core
 * @param warmUpNs the longest time that the daemon spends warming up before it is ready
 */
public record Tuning(boolean busyPoll, long warmUpNs) {
  private static final double DEFAULT_WARM_UP_S = 1.6;

  static Tuning read(Optional<TomlSection> section) {
    section.ifPresent(table -> table.expect(List.of(), List.of("busy_poll", "warm_up_s")));
    boolean busyPoll = section.flatMap(table -> table.flag("busy_poll")).orElse(false);
    Optional<Double> warmUpS = section.flatMap(table -> table.number("warm_up_s", 0, 60));
    return new Tuning(busyPoll, Math.round(1e9 * warmUpS.orElse(DEFAULT_WARM_UP_S)));
  }
}
