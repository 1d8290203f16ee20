package io.refractd.model;

import org.jspecify.annotations.Nullable;

/** The models, with their names in files and their codes in frames. */
public enum ModelName {
  SINGLE_LAYER("single-layer", 1),
  MARINI_MURRAY("marini-murray", 2),
  BERMAN_ROCKWELL("berman-rockwell", 5),
  BERMAN_ROCKWELL_ABBREVIATED("berman-rockwell-abbreviated", 6);

  private static final ModelName[] ALL = values();

  private final String label;
  private final int code;

  ModelName(String label, int code) {
    this.label = label;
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

  public int code() {
    return code;
  }

  /** The model with its published constants. */
  public Model model() {
    return switch (this) {
      case SINGLE_LAYER -> new SingleLayer(SingleLayer.Constants.PUBLISHED);
      case MARINI_MURRAY -> new MariniMurray();
      case BERMAN_ROCKWELL -> BermanRockwell.full();
      case BERMAN_ROCKWELL_ABBREVIATED -> BermanRockwell.abbreviated();
    };
  }

  /** Why the model does not suit a laser, or a radar; null if it does. */
  public @Nullable String objection(boolean laser) {
    if (laser && this == SINGLE_LAYER) {
      return label + " is a model for radars, not lasers";
    }
    if (!laser && this == MARINI_MURRAY) {
      return label + " is a model for lasers, and needs a wavelength";
    }
    return null;
  }

  /** Whether it gives a range correction, and not angles alone. */
  public boolean correctsRange() {
    return this != BERMAN_ROCKWELL && this != BERMAN_ROCKWELL_ABBREVIATED;
  }

  /** Whether its result depends on the site's latitude and height. */
  public boolean needsSite() {
    return this == MARINI_MURRAY;
  }

  /** Whether, for a radar, a surface refractivity is all the weather that it needs. */
  public boolean acceptsRefractivity() {
    return this == SINGLE_LAYER;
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
