package io.refractd.sample.track;

/** How an antenna's two angles give a direction. All are in degrees, and nothing allocates. */
public enum AntennaMount {
  /** An elevation beyond the zenith is a plunged antenna, which looks the other way. */
  AZ_EL,
  /** X is positive to the south, and Y to the east. */
  X_SOUTH,
  /** X is positive to the east, and Y to the north. */
  X_EAST;

  public double elevationDeg(double first, double second) {
    if (this == AZ_EL) {
      return upright(second);
    }
    return atan2(cos(second) * cos(first), Math.hypot(cos(second) * sin(first), sin(second)));
  }

  /** From north through east, from 0 to 360. */
  public double azimuthDeg(double first, double second) {
    double alongX = this == AZ_EL ? 0 : cos(second) * sin(first);
    double azimuthDeg =
        switch (this) {
          case AZ_EL -> facingDeg(first, second);
          case X_SOUTH -> atan2(sin(second), -alongX);
          case X_EAST -> atan2(alongX, sin(second));
        };
    return azimuthDeg - 360 * Math.floor(azimuthDeg / 360);
  }

  /** What to add to the first angle, to turn the line clockwise and raise it by so much. */
  public double firstShiftDeg(double first, double second, double turnDeg, double riseDeg) {
    if (this == AZ_EL) {
      return turnDeg;
    }
    double azimuthDeg = azimuthDeg(first, second) + turnDeg;
    double elevationDeg = elevationDeg(first, second) + riseDeg;
    double alongX = this == X_SOUTH ? -cos(azimuthDeg) : sin(azimuthDeg);
    return signed(atan2(cos(elevationDeg) * alongX, sin(elevationDeg)) - first);
  }

  /** What to add to the second angle, likewise. */
  public double secondShiftDeg(double first, double second, double turnDeg, double riseDeg) {
    if (this == AZ_EL) {
      return sense(second) * riseDeg;
    }
    double azimuthDeg = azimuthDeg(first, second) + turnDeg;
    double alongY = this == X_SOUTH ? sin(azimuthDeg) : cos(azimuthDeg);
    double cosine = cos(elevationDeg(first, second) + riseDeg);
    return signed(Math.toDegrees(Math.asin(cosine * alongY)) - second);
  }

  /** Whether this is the second angle of an az-el mount that is over the top. */
  public boolean isOverTheTop(double second) {
    return this == AZ_EL && isPlunged(second);
  }

  /** The same angle, from −180 to 180. */
  public static double signed(double angleDeg) {
    // Nearly all angles are spared the division. Adding zero turns −0 into 0, as that would.
    return Math.abs(angleDeg) <= 180 ? angleDeg + 0.0 : angleDeg - 360 * Math.rint(angleDeg / 360);
  }

  /** The angle above the horizon, from −90 to 90, of an elevation that may be beyond the zenith. */
  public static double upright(double elevationDeg) {
    return isPlunged(elevationDeg) ? signed(180 - elevationDeg) : signed(elevationDeg);
  }

  /** 1 where a growing elevation looks higher, and −1 beyond the zenith, where it looks lower. */
  public static int sense(double elevationDeg) {
    return isPlunged(elevationDeg) ? -1 : 1;
  }

  /** The azimuth that a mount looks in, which is away from its own if it is over the top. */
  public static double facingDeg(double azimuthDeg, double elevationDeg) {
    return isPlunged(elevationDeg) ? azimuthDeg + 180 : azimuthDeg;
  }

  /** Restores a negative elevation, which an unsigned angle word gives as nearly 360°. */
  public static double unwrapped(double elevationDeg) {
    return elevationDeg >= 270 ? elevationDeg - 360 : elevationDeg;
  }

  private static boolean isPlunged(double elevationDeg) {
    return Math.abs(signed(elevationDeg)) > 90;
  }

  static double sin(double angleDeg) {
    return Math.sin(Math.toRadians(angleDeg));
  }

  private static double cos(double angleDeg) {
    return Math.cos(Math.toRadians(angleDeg));
  }

  private static double atan2(double y, double x) {
    return Math.toDegrees(Math.atan2(y, x));
  }
}
