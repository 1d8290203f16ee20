package io.refractd.engine;

import io.refractd.air.Vapour;
import io.refractd.air.Weather;
import io.refractd.config.WeatherPolicy;
import io.refractd.engine.WeatherState.Held;
import io.refractd.engine.WeatherState.Objections;
import io.refractd.text.Decimals;
import io.refractd.unit.Barometer;
import io.refractd.unit.Quantity;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Judges live readings by those before them, for spikes and for a sensor that has stuck. */
final class SensorWatch {
  /** A step is real once this many readings in a row agree on it. */
  private static final int READINGS_FOR_A_STEP = 3;

  /** In fog a sound hygrometer stays at its top for a day. */
  private static final double FOG_PCT = 95;

  /** No weather takes the pressure farther than this share from the standard for its height. */
  private static final double STRANGE_PRESSURE = 0.1;

  private static final class History {
    Held taken;
    long changedNs;
    boolean saidStuck;
    @Nullable Held suspect;
    int suspects;

    History(Held first) {
      taken = first;
      changedNs = first.arrivedNs();
    }
  }

  private final WeatherPolicy policy;
  private final Map<Quantity, History> histories = new EnumMap<>(Quantity.class);
  private boolean saidStrange;

  SensorWatch(WeatherPolicy policy) {
    this.policy = policy;
  }

  /** Why a possible value is refused all the same, or null if it is taken. */
  @Nullable String judge(Held reading, Objections objections) {
    History history = histories.computeIfAbsent(reading.quantity(), unused -> new History(reading));
    if (policy.spikes() == WeatherPolicy.Spikes.REFUSE && isJump(history.taken, reading)) {
      history.suspects =
          history.suspect == null || isJump(history.suspect, reading) ? 1 : history.suspects + 1;
      history.suspect = reading;
      String jump =
          reading.quantity().key()
              + " jumps from "
              + Decimals.plain(history.taken.value())
              + " to "
              + Decimals.plain(reading.value());
      if (history.suspects < READINGS_FOR_A_STEP) {
        return jump + "; refused as a spike unless it lasts";
      }
      objections.doubted(jump + ", and stays there; it is followed");
    }
    // A sensor that was silent has not been seen to stand still.
    if (reading.value() != history.taken.value()
        || reading.arrivedNs() - history.taken.arrivedNs()
            > Math.max(policy.maxAgeNs(), policy.stuckAfterNs() / 2)) {
      history.changedNs = reading.arrivedNs();
      history.saidStuck = false;
    }
    history.suspect = null;
    history.taken = reading;
    if (isStuck(history) && !history.saidStuck) {
      history.saidStuck = true;
      objections.doubted(stuck(history));
    }
    return null;
  }

  /** The barometer's pressure, brought to the instrument's height. */
  double atInstrumentHpa(Weather atBarometer, Objections objections) {
    double pressureHpa = atBarometer.pressureHpa();
    double standardHpa = Weather.standard(policy.barometerHeightM()).pressureHpa();
    if (Math.abs(pressureHpa / standardHpa - 1) > STRANGE_PRESSURE && !saidStrange) {
      saidStrange = true;
      objections.doubted(
          "pressure_hpa "
              + Decimals.plain(pressureHpa)
              + " is far from the "
              + Math.round(standardHpa)
              + " that is usual at this height; it must not be reduced to sea level");
    }
    return Barometer.aboveHpa(
        policy.heightM() - policy.barometerHeightM(),
        pressureHpa,
        atBarometer.temperatureC(),
        Vapour.pressureHpa(atBarometer));
  }

  /** Whether that could give no pressure on Earth; cold air makes the most of a height. */
  boolean couldBeImpossible(double pressureHpa) {
    return Quantity.PRESSURE.isImpossible(
        Barometer.aboveHpa(policy.heightM() - policy.barometerHeightM(), pressureHpa, -100, 0));
  }

  /** A sensor that has fallen silent is stale, which is said elsewhere. */
  List<String> warnings(long nowNs) {
    return histories.values().stream()
        .filter(
            history -> isStuck(history) && nowNs - history.taken.arrivedNs() <= policy.maxAgeNs())
        .map(SensorWatch::stuck)
        .toList();
  }

  private boolean isStuck(History history) {
    Held taken = history.taken;
    return taken.arrivedNs() - history.changedNs >= policy.stuckAfterNs()
        && !(taken.quantity() == Quantity.HUMIDITY && taken.value() >= FOG_PCT);
  }

  private static String stuck(History history) {
    Held taken = history.taken;
    return taken.quantity().key()
        + " has been "
        + Decimals.plain(taken.value())
        + " for "
        + Decimals.fixed((taken.arrivedNs() - history.changedNs) / 3600e9, 1)
        + " h; is the sensor stuck?";
  }

  private static boolean isJump(Held from, Held to) {
    return to.quantity()
        .isJump(to.value() - from.value(), (to.arrivedNs() - from.arrivedNs()) / 1e9);
  }
}
