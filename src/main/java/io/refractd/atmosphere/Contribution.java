package io.refractd.atmosphere;

import io.refractd.air.PressureLevels;
import io.refractd.air.Sounding;
import io.refractd.atmosphere.surface.WeatherReading;
import io.refractd.format.file.ionosphere.IonosphereProduct;
import io.refractd.model.Gradients;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one source knows of the air on one occasion. The journal keeps all of it but the ionosphere,
 * which each sample notes for itself.
 *
 * @param source the source's key in the station file
 * @param credit says which file, run or launch it comes from
 * @param readings values at the surface, which the station's own instruments outrank
 * @param column the air aloft, or null
 * @param north with {@code east}, how the air tilts
 * @param ionosphere best first
 */
public record Contribution(
    String source,
    String credit,
    List<WeatherReading> readings,
    @Nullable Sounding column,
    PressureLevels.Tilt north,
    PressureLevels.Tilt east,
    List<IonosphereProduct> ionosphere) {
  /** One that says nothing yet. */
  public Contribution(String source, String credit) {
    this(
        source,
        credit,
        List.of(),
        null,
        PressureLevels.Tilt.NONE,
        PressureLevels.Tilt.NONE,
        List.of());
  }

  public Contribution withReadings(List<WeatherReading> given) {
    return new Contribution(source, credit, given, column, north, east, ionosphere);
  }

  public Contribution withColumn(@Nullable Sounding given) {
    return new Contribution(source, credit, readings, given, north, east, ionosphere);
  }

  public Contribution withTilt(PressureLevels.Tilt toNorth, PressureLevels.Tilt toEast) {
    return new Contribution(source, credit, readings, column, toNorth, toEast, ionosphere);
  }

  public Contribution withIonosphere(List<IonosphereProduct> given) {
    return new Contribution(source, credit, readings, column, north, east, given);
  }

  /** The gradients for light, or for radio if the wavelength is NaN; null if it gives none. */
  @Nullable Gradients gradients(double wavelengthNm) {
    return north.equals(PressureLevels.Tilt.NONE) && east.equals(PressureLevels.Tilt.NONE)
        ? null
        : new Gradients(north.gradientM(wavelengthNm), east.gradientM(wavelengthNm));
  }
}
