package io.refractd.cli;

import static io.refractd.cli.Subcommand.refuseIf;
import static java.lang.Double.NaN;

import io.refractd.format.file.decay.ElementsFile;
import io.refractd.orbit.Decay;
import io.refractd.orbit.Density;
import io.refractd.orbit.ObservedOrbit;
import io.refractd.orbit.Orbit;
import io.refractd.orbit.Theory;
import io.refractd.tool.decay.DecayStart;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that give a satellite's orbit and ballistic coefficient, outright or by a fit. */
final class SatelliteOptions {
  private static final String ORBITS =
      "--semi-major-axis-km with --eccentricity, --perigee-height-km with --apogee-height-km,"
          + " --tle, or --fit";

  @Option(
      names = "--semi-major-axis-km",
      paramLabel = "KM",
      description = "The orbit, with --eccentricity.")
  private double axisKm = NaN;

  @Option(names = "--eccentricity", paramLabel = "E", description = "From 0 to 0.9.")
  private double eccentricity = NaN;

  @Option(
      names = "--perigee-height-km",
      paramLabel = "KM",
      description = "Or the orbit as heights, with --apogee-height-km.")
  private double perigeeKm = NaN;

  @Option(
      names = "--apogee-height-km",
      paramLabel = "KM",
      description = "Heights are above a sphere of radius 6371.2 km.")
  private double apogeeKm = NaN;

  @Option(
      names = "--epoch",
      paramLabel = "TIME",
      description = "When the orbit was so, in UTC; gives each row its time.")
  private @Nullable String epoch;

  @Option(
      names = "--tle",
      paramLabel = "FILE",
      description = "Or the orbit and epoch from the latest OMM or two-line set in a file.")
  private @Nullable String tle;

  @Option(
      names = "--satellite",
      paramLabel = "NUMBER",
      description = "The catalogue number, if the file holds several satellites.")
  private @Nullable String satellite;

  @Option(
      names = "--ballistic-m2-per-kg",
      paramLabel = "K",
      description = "The drag coefficient times the area, over the mass.")
  private double ballisticM2PerKg = NaN;

  @Option(names = "--mass-kg", paramLabel = "KG", description = "Or the mass, with --area-m2.")
  private double massKg = NaN;

  @Option(names = "--area-m2", paramLabel = "M2", description = "The mean cross-section.")
  private double areaM2 = NaN;

  @Option(
      names = "--drag-coefficient",
      paramLabel = "CD",
      description = "With mass and area; 2.2 by default.")
  private double dragCoefficient = NaN;

  @Option(
      names = "--fit",
      paramLabel = "FILE",
      description =
          "Take the orbit and the coefficient from observed elements: OMM, two-line sets, or CSV of"
              + " time, semi_major_axis_km and eccentricity.")
  private @Nullable String fit;

  @Option(names = "--fit-from", paramLabel = "TIME", description = "Fit no elements before this.")
  private @Nullable String fitFrom;

  @Option(
      names = "--fit-until",
      paramLabel = "TIME",
      description = "Fit no elements after this; later ones check the forecast.")
  private @Nullable String fitUntil;

  DecayStart start(Theory theory, Density density, InputStream in) throws IOException {
    long ways =
        Stream.of(any(axisKm, eccentricity), any(perigeeKm, apogeeKm), tle != null, fit != null)
            .filter(given -> given)
            .count();
    refuseIf(ways != 1, "give the orbit in one way: " + ORBITS);
    boolean fromFile = tle != null || fit != null;
    refuseIf(fromFile && epoch != null, "the file gives the epoch, so leave out --epoch");
    refuseIf(!fromFile && satellite != null, "--satellite needs --tle or --fit");
    if (fit != null) {
      refuseIf(
          any(ballisticM2PerKg, massKg, areaM2, dragCoefficient),
          "--fit finds the ballistic coefficient, so give neither it nor what it is made from");
      List<ObservedOrbit> all = ElementsFile.read(fit, in, satellite);
      Instant from = fitFrom == null ? Instant.MIN : ElementsFile.time(fitFrom);
      Instant until = fitUntil == null ? Instant.MAX : ElementsFile.time(fitUntil);
      return DecayStart.fitted(theory, density, all, from, until);
    }
    refuseIf(fitFrom != null || fitUntil != null, "--fit-from and --fit-until need --fit");
    if (tle != null) {
      List<ObservedOrbit> sets = ElementsFile.read(tle, in, satellite);
      ObservedOrbit latest = sets.get(sets.size() - 1);
      return new DecayStart(given(theory, density), latest.orbit(), latest.time(), null, List.of());
    }
    Orbit orbit = orbit();
    Instant time = epoch == null ? null : ElementsFile.time(epoch);
    return new DecayStart(given(theory, density), orbit, time, null, List.of());
  }

  /** Whether this is the file of observations. */
  boolean isFitted(Path file) throws IOException {
    return fit != null
        && !fit.equals("-")
        && Files.exists(file)
        && Files.isSameFile(Path.of(fit), file);
  }

  private Orbit orbit() {
    if (any(axisKm, eccentricity)) {
      refuseIf(
          Double.isNaN(axisKm + eccentricity),
          "--semi-major-axis-km and --eccentricity go together");
      return new Orbit(axisKm, eccentricity);
    }
    refuseIf(
        Double.isNaN(perigeeKm + apogeeKm),
        "--perigee-height-km and --apogee-height-km go together");
    return Orbit.ofHeights(perigeeKm, apogeeKm);
  }

  private Decay given(Theory theory, Density density) {
    if (any(ballisticM2PerKg)) {
      refuseIf(
          any(massKg, areaM2, dragCoefficient),
          "give --ballistic-m2-per-kg or what it is made from, not both");
      return new Decay(theory, density, ballisticM2PerKg);
    }
    refuseIf(
        Double.isNaN(massKg + areaM2), "give --ballistic-m2-per-kg, or --mass-kg with --area-m2");
    double coefficient = any(dragCoefficient) ? dragCoefficient : 2.2;
    refuseIf(
        massKg <= 0 || areaM2 <= 0 || coefficient <= 0,
        "mass, area and drag coefficient must be over 0");
    return new Decay(theory, density, coefficient * areaM2 / massKg);
  }

  private static boolean any(double... options) {
    return DoubleStream.of(options).anyMatch(Double::isFinite);
  }
}
