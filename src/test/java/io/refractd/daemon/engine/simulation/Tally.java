package io.refractd.daemon.engine.simulation;

import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;

/** What some runs of the simulation injected and saw. */
final class Tally {
  final Map<Fault, Long> faults = new EnumMap<>(Fault.class);
  long frames;
  long unflagged;
  long rates;
  double worstSigmas;

  void injected(Fault fault) {
    faults.merge(fault, 1L, Long::sum);
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "%d faults, %d frames, %d unflagged, %d of those with a rate; at worst %.1f sigma%n%s",
        faults.values().stream().mapToLong(Long::longValue).sum(),
        frames,
        unflagged,
        rates,
        worstSigmas,
        faults);
  }
}
