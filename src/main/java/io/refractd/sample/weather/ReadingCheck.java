package io.refractd.sample.weather;

import io.refractd.support.text.Decimals;
import io.refractd.support.unit.Quantity;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Judges one sensor's readings of one quantity by those before them. It finds spikes, lost
 * characters, a fall to zero, a jump that the air cannot make, and a value that has stuck.
 */
public final class ReadingCheck {
  /** A step is real once this many readings in a row agree on it. */
  public static final int READINGS_FOR_A_STEP = 3;

  /** A sound hygrometer may keep one value above this for as long as a fog lasts. */
  private static final double FOG_PCT = 95;

  private static final double SATURATED_PCT = 99;

  // How many times stuck_after_s a value may last in fog, and if it comes in coarse steps.
  private static final int FOG_SPELLS = 12;
  private static final int COARSE_SPELLS = 6;

  /** After this, the level before a jump says little of the present weather. */
  private static final long JUMP_DOUBT_NS = TimeUnit.DAYS.toNanos(1);

  /** What becomes of a reading. */
  public enum Outcome {
    TAKEN,
    /** It is too far from the last to be weather. It is held, in case it lasts. */
    SPIKE,
    /** It may have lost a character. It is held, in case the next one agrees. */
    UNCONFIRMED,
    /** It confirms the spikes before it as a step, and is taken. */
    STEP,
    /** It is a dead sensor's zero. */
    DEAD
  }

  private record Jump(double from, double size, long doubtedUntilNs) {}

  private final Quantity quantity;
  private double taken = Double.NaN;
  private long takenNs;
  private long takenCount;
  private long heardNs;
  private double held;
  private int heldCount;
  private boolean dead;
  private long stillNs;
  private double finestChange = Double.NaN;
  private @Nullable Jump jump;

  ReadingCheck(Quantity quantity) {
    this.quantity = quantity;
  }

  /**
   * Judges the next reading, and takes it if it passes.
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
      take(value, timeNs, policy);
    }
    return outcome;
  }

  /** Takes a reading that will be used whatever it is, and notes any reason to doubt it. */
  public void take(double value, long timeNs, WeatherPolicy policy) {
    if (jump != null
        && (Math.abs(value - jump.from()) < jump.size() / 2
            || timeNs - jump.doubtedUntilNs() > 0)) {
      jump = null;
    } else if (jump == null && jumpsTo(value, timeNs, policy)) {
      // A lone first reading is as likely to be wrong as those after it.
      long forNs = takenCount == 1 ? policy.maxAgeNs() : JUMP_DOUBT_NS;
      jump = new Jump(taken, Math.abs(value - taken), timeNs + forNs);
    }
    if (value == taken || isSaturated(Math.min(value, taken))) {
      // A few sparse readings may be alike by chance, so a gap counts only in part.
      int spells = spellsAllowed();
      stillNs +=
          Math.min(timeNs - takenNs, policy.stuckAfterNs() / (spells == 1 ? 4 : 12) * spells);
    } else {
      stillNs = 0;
      double change = Math.abs(value - taken);
      finestChange = finestChange < change ? finestChange : change;
    }
    taken = value;
    takenNs = timeNs;
    takenCount++;
    heldCount = 0;
  }

  /** The last value that was taken; NaN before the first. */
  public double taken() {
    return taken;
  }

  /** Whether it has kept one value for {@code stuck_after_s}, which in itself may be no fault. */
  boolean isStill(WeatherPolicy policy) {
    return stillNs >= policy.stuckAfterNs();
  }

  /**
   * Why the last value that was taken may be wrong, or null.
   *
   * @param frozen whether all that its sensor measures stands still
   */
  @Nullable WeatherSuspicion suspicion(WeatherPolicy policy, boolean frozen) {
    if (heldCount > 1) {
      return suspect(Math.abs(held - taken), " has jumped, and is not yet followed");
    }
    if (jump != null) {
      return suspect(jump.size(), " has jumped faster than the air can; is the sensor sound?");
    }
    if (quantity == Quantity.HUMIDITY && taken == 0) {
      return suspect(50, " is 0, which no air is");
    }
    int spells = frozen ? 1 : spellsAllowed();
    if (stillNs / spells < policy.stuckAfterNs()) {
      return null;
    }
    return new WeatherSuspicion(
        WeatherSuspicion.ofGuess(quantity) * (isSaturated(taken) ? 2 : 1),
        quantity.key()
            + (isSaturated(taken) ? " has been at its top" : " has not changed")
            + " for over "
            + Decimals.plain(Math.round(policy.stuckAfterNs() / 36e9 * spells) / 100.0)
            + " h; is the sensor stuck?");
  }

  /** A kelvin of dew point is about 5 % of humidity. */
  private WeatherSuspicion suspect(double error, String cause) {
    boolean inKelvin = quantity == Quantity.DEW_POINT || quantity == Quantity.WET_BULB;
    return new WeatherSuspicion(
        inKelvin ? Math.min(100, 5 * error) : error, quantity.key() + cause);
  }

  /** A jump away from a value that was itself suspect is a repair. */
  private boolean jumpsTo(double value, long timeNs, WeatherPolicy policy) {
    return policy.spikes() == WeatherPolicy.Spikes.REFUSE
        && WeatherLimits.isJump(quantity, value - taken, (timeNs - takenNs) / 1e9)
        && stillNs / spellsAllowed() < policy.stuckAfterNs()
        && (!isUnlikely(taken, policy) || isUnlikely(value, policy));
  }

  private boolean isUnlikely(double value, WeatherPolicy policy) {
    return quantity == Quantity.HUMIDITY
        ? value <= WeatherLimits.DRIEST_PCT
        : WeatherLimits.ofPlace(quantity, value, policy) != null;
  }

  private int spellsAllowed() {
    if (quantity == Quantity.HUMIDITY && taken >= FOG_PCT) {
      return FOG_SPELLS;
    }
    // Whole hPa, degrees or per cent; also whole degrees Fahrenheit, and hundredths of an inch.
    boolean coarse = Double.isNaN(finestChange) ? taken == Math.rint(taken) : finestChange > 0.3;
    return coarse ? COARSE_SPELLS : 1;
  }

  private boolean isSaturated(double value) {
    return quantity == Quantity.HUMIDITY && value >= SATURATED_PCT;
  }

  private Outcome compare(double value, long timeNs, boolean unchecked) {
    double sinceHeardS = Math.abs(timeNs - heardNs) / 1e9;
    if (dead
        ? ZeroReadingCheck.isZero(quantity, value)
        : ZeroReadingCheck.fellToZero(quantity, taken, value, sinceHeardS)) {
      heldCount = 0;
      return Outcome.DEAD;
    }
    boolean spike = WeatherLimits.isSpike(quantity, value - taken, (timeNs - takenNs) / 1e9);
    if (!spike && !(unchecked && LostCharacter.couldTurn(quantity, taken, value))) {
      return Outcome.TAKEN;
    }
    boolean agrees =
        heldCount > 0
            && !WeatherLimits.isSpike(quantity, value - held, sinceHeardS)
            && Math.abs(value - held) < Math.abs(value - taken) / 2;
    heldCount = agrees ? heldCount + 1 : 1;
    held = value;
    if (spike) {
      return heldCount < READINGS_FOR_A_STEP ? Outcome.SPIKE : Outcome.STEP;
    }
    return agrees ? Outcome.TAKEN : Outcome.UNCONFIRMED;
  }
}
