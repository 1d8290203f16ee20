package io.refractd.model;

import io.refractd.air.Conditions;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The models, with their names in files and their codes in frames. */
public enum ModelName {
  /** Whitcombe's formula for radars; see {@link SingleLayer}. */
  SINGLE_LAYER(1),
  /** The 1973 formula for laser ranges; see {@link MariniMurray}. */
  MARINI_MURRAY(2),
  /** Ray tracing for radars and lasers; see {@link RayTrace}. */
  RAY_TRACE(3),
  /** The IERS formula for laser ranges; see {@link MendesPavlis}. */
  MENDES_PAVLIS(4),
  /** A formula for elevation alone; see {@link BermanRockwell}. */
  BERMAN_ROCKWELL(5),
  /** A shorter formula for elevation alone; see {@link BermanRockwell}. */
  BERMAN_ROCKWELL_ABBREVIATED(6),
  /** A launch vehicle's radar formula; see {@link GuidanceFormula}. */
  ATLAS(7),
  /** A launch vehicle's radar formula; see {@link GuidanceFormula}. */
  GEMINI(8);

  private static final ModelName[] ALL = values();

  private final String label = name().toLowerCase(Locale.ROOT).replace('_', '-');
  private final int code;

  ModelName(int code) {
    this.code = code;
  }

  /** The model with this code, or null if there is none. */
  public static @Nullable ModelName ofCode(int code) {
    for (ModelName name : ALL) {
      if (name.code == code) {
        return name;
      }
    }
    return null;
  }

  /** The number that stands for this model in a frame. */
  public int code() {
    return code;
  }

  /** The model with its published constants, or the built-in climate. */
  public Model model() {
    return switch (this) {
      case SINGLE_LAYER -> new SingleLayer(SingleLayer.Constants.PUBLISHED);
      case MARINI_MURRAY -> new MariniMurray();
      case RAY_TRACE -> RayTrace.surface(SiteFit.builtIn());
      case MENDES_PAVLIS -> new MendesPavlis();
      case ATLAS, GEMINI -> new GuidanceFormula(this);
      case BERMAN_ROCKWELL, BERMAN_ROCKWELL_ABBREVIATED -> new BermanRockwell(this);
    };
  }

  /** Why the model does not suit a laser, or a radar; null if it does. */
  public @Nullable String objection(boolean laser) {
    if (laser && isForRadarsOnly()) {
      return label + " is a model for radars, not lasers";
    }
    if (!laser && isForLasersOnly()) {
      return label + " is a model for lasers, and needs a wavelength";
    }
    return null;
  }

  /** Whether it gives a range correction, and not angles alone. */
  public boolean correctsRange() {
    return this != BERMAN_ROCKWELL && this != BERMAN_ROCKWELL_ABBREVIATED;
  }

  boolean isForRadarsOnly() {
    return this == SINGLE_LAYER || this == ATLAS || this == GEMINI;
  }

  boolean isForLasersOnly() {
    return this == MARINI_MURRAY || this == MENDES_PAVLIS;
  }

  void requireSuited(Conditions conditions) {
    String objection = objection(conditions.isLaser());
    if (objection != null) {
      throw new IllegalArgumentException(objection);
    }
  }

  @Override
  public String toString() {
    return label;
  }
}
