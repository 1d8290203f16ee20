package io.refractd.support.math;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ShortBuffer;
import java.util.Objects;

/**
 * The height of the sea above the WGS 84 ellipsoid. Source: EGM96, at each degree, made by {@code
 * src/build/fit_geoid.py}. That serves for weather, where a metre is 0.12 hPa, and not for
 * positions.
 */
public final class Geoid {
  private static final int COLUMNS = 360;
  private static final ShortBuffer DECIMETRES = load();

  private Geoid() {}

  /** NaN if the place is not wholly known. */
  public static double heightM(Place place) {
    double y = place.latitudeDeg() + 90;
    double x = place.longitudeDeg() + 180;
    if (!(y >= 0 && y <= 180 && Double.isFinite(x))) {
      return Double.NaN;
    }
    int south = Math.min(179, (int) y);
    int west = (int) Math.floor(x);
    double sum = 0;
    for (int row = south; row <= south + 1; row++) {
      for (int column = west; column <= west + 1; column++) {
        double weight = (1 - Math.abs(y - row)) * (1 - Math.abs(x - column));
        sum += weight * DECIMETRES.get(row * COLUMNS + Math.floorMod(column, COLUMNS));
      }
    }
    return sum / 10;
  }

  private static ShortBuffer load() {
    try (InputStream in = Objects.requireNonNull(Geoid.class.getResourceAsStream("egm96.geoid"))) {
      return ByteBuffer.wrap(in.readAllBytes()).asShortBuffer();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
