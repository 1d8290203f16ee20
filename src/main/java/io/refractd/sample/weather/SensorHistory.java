package io.refractd.sample.weather;

import io.refractd.support.unit.Quantity;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What one weather sensor has sent so far: a {@link ReadingCheck} for each quantity. */
public final class SensorHistory {
  private final Map<Quantity, ReadingCheck> checks = new EnumMap<>(Quantity.class);

  public ReadingCheck of(Quantity quantity) {
    return checks.computeIfAbsent(quantity, ReadingCheck::new);
  }

  public void forget(Quantity quantity) {
    checks.remove(quantity);
  }

  /** Why the last value that was taken of a quantity may be wrong, or null. */
  public @Nullable WeatherSuspicion suspicion(Quantity quantity, WeatherPolicy policy) {
    ReadingCheck check = checks.get(quantity);
    return check == null
        ? null
        : check.suspicion(policy, check.isStill(policy) && isFrozen(policy));
  }

  /** One coarse value may well stand still for hours, but not three together. */
  private boolean isFrozen(WeatherPolicy policy) {
    return checks.values().stream().filter(one -> one.isStill(policy)).count()
        >= Quantity.USUAL.size();
  }
}
