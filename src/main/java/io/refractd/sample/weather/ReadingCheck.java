package io.refractd.sample.weather;

import io.refractd.support.text.Decimals;
import io.refractd.support.unit.Quantity;
import org.jspecify.annotations.Nullable;

/**
 * Judges one sensor's readings of one quantity by those before them. It finds spikes, lost
 * characters, a fall to zero, and a value that has stuck.
 */
public final class ReadingCheck {
  /** A step is real once this many readings in a row agree on it. */
  public static final int READINGS_FOR_A_STEP = 3;

  /** In fog a sound hygrometer stays at its top for a day. */
  private static final double FOG_PCT = 95;

  /** What becomes of a reading. */
  public enum Outcome {
    TAKEN,
    /** It is too far from the last to be weather. It is held, in case it lasts. */
    SPIKE,
    /** It may have lost a character. It is held, in case the next one agrees. */
    UNCONFIRMED,
    /** It confirms the spikes before it as a real step, and is taken. */
    STEP,
    /** It is a dead sensor's zero. */
    DEAD
  }

  private final Quantity quantity;
  private double taken = Double.NaN;
  private long takenNs;
  private long changedNs;
  private long heardNs;
  private double held;
  private int heldCount;
  private boolean dead;

  public ReadingCheck(Quantity quantity) {
    this.quantity = quantity;
  }

  /**
   * Judges the next reading.
   *
   * @param timeNs on any one clock that runs forward
   * @param unchecked whether it came as text with no checksum
   */
  public Outcome judge(double value, long timeNs, boolean unchecked, WeatherPolicy policy) {
    boolean takesAny = Double.isNaN(taken) || policy.spikes() == WeatherPolicy.Spikes.ACCEPT;
    Outcome outcome = takesAny ? Outcome.TAKEN : compare(value, timeNs, unchecked);
    heardNs = timeNs;
    dead = outcome == Outcome.DEAD;
    if (outcome == Outcome.TAKEN || outcome == Outcome.STEP) {
      // A sensor that was silent has not been seen to stand still.
      if (value != taken
          || timeNs - takenNs > Math.max(policy.maxAgeNs(), policy.stuckAfterNs() / 2)) {
        changedNs = timeNs;
      }
      taken = value;
      takenNs = timeNs;
      heldCount = 0;
    }
    return outcome;
  }

  /** The last value that was taken; NaN before the first. */
  public double taken() {
    return taken;
  }

  /** Why the last value that was taken may be wrong, or null. */
  public @Nullable WeatherSuspicion suspicion(WeatherPolicy policy) {
    if (heldCount > 1) {
      return new WeatherSuspicion(
          Math.abs(held - taken), quantity.key() + " has jumped, and is not yet followed");
    }
    boolean fog = quantity == Quantity.HUMIDITY && taken >= FOG_PCT;
    return fog || takenNs - changedNs < policy.stuckAfterNs()
        ? null
        : new WeatherSuspicion(
            WeatherSuspicion.ofGuess(quantity),
            quantity.key()
                + " has been "
                + Decimals.plain(taken)
                + " for over "
                + Decimals.plain(Math.round(policy.stuckAfterNs() / 36e9) / 100.0)
                + " h; is the sensor stuck?");
  }

  private Outcome compare(double value, long timeNs, boolean unchecked) {
    double sinceHeardS = Math.abs(timeNs - heardNs) / 1e9;
    if (dead
        ? ZeroReadingCheck.isZero(quantity, value)
        : ZeroReadingCheck.fellToZero(quantity, taken, value, sinceHeardS)) {
      heldCount = 0;
      return Outcome.DEAD;
    }
    boolean spike = quantity.isJump(value - taken, (timeNs - takenNs) / 1e9);
    if (!spike && !(unchecked && LostCharacter.couldTurn(quantity, taken, value))) {
      return Outcome.TAKEN;
    }
    boolean agrees =
        heldCount > 0
            && !quantity.isJump(value - held, sinceHeardS)
            && Math.abs(value - held) < Math.abs(value - taken) / 2;
    heldCount = agrees ? heldCount + 1 : 1;
    held = value;
    if (spike) {
      return heldCount < READINGS_FOR_A_STEP ? Outcome.SPIKE : Outcome.STEP;
    }
    return agrees ? Outcome.TAKEN : Outcome.UNCONFIRMED;
  }
}
