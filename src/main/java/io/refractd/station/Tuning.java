package io.refractd.station;

import java.util.List;

/**
 * The {@code [tuning]} table.
 *
 * @param busyPoll whether the correcting thread spins, and so takes a whole core
 * @param wakeEarly whether it spins briefly for a sample that is due
 * @param warmUpNs the longest time that the daemon spends warming up before it is ready
 */
public record Tuning(boolean busyPoll, boolean wakeEarly, long warmUpNs) {
  private static final double DEFAULT_WARM_UP_S = 5;

  static Tuning read(TomlSection section) {
    section.expect(List.of(), List.of("busy_poll", "wake_early", "warm_up_s"));
    double warmUpS = section.number("warm_up_s", 0, 60).orElse(DEFAULT_WARM_UP_S);
    return new Tuning(
        section.flag("busy_poll").orElse(false),
        section.flag("wake_early").orElse(true),
        Math.round(1e9 * warmUpS));
  }
}
