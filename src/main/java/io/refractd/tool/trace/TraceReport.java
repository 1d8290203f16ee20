package io.refractd.tool.trace;

import io.refractd.air.Conditions;
import io.refractd.air.Duct;
import io.refractd.air.LinkSekera;
import io.refractd.air.Profile;
import io.refractd.sample.FrameFlag;
import io.refractd.sample.QuantityValues;
import io.refractd.support.plot.Axis;
import io.refractd.support.plot.Chart;
import io.refractd.support.text.Decimals;
import io.refractd.support.unit.Quantity;
import io.refractd.tool.Terminal;
import io.refractd.tool.correct.CorrectionSettings;
import io.refractd.tool.correct.RowConditions;
import io.refractd.tool.trace.RayElementTable.Course;
import io.refractd.tool.trace.RayElementTable.Row;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Prints and draws rays through the air that the command line describes. */
public final class TraceReport {
  private TraceReport() {}

  /**
   * Builds the air. If it is Link and Sekera's, the light is theirs too unless another is given.
   */
  public static RayElementTable table(
      CorrectionSettings settings, boolean linkSekera, Terminal terminal) {
    if (!settings.hasWeather()) {
      throw new IllegalArgumentException(
          "there is no air: give the weather, --standard-weather, --sounding, --profile or"
              + " --atmosphere link-sekera-winter");
    }
    QuantityValues row = new QuantityValues();
    if (linkSekera && !settings.given().has(Quantity.WAVELENGTH) && settings.station() == null) {
      row.set(Quantity.WAVELENGTH, LinkSekera.WAVELENGTH_NM);
    }
    RowConditions setup = RowConditions.of(row, "", "", settings, null);
    if (!setup.refusals().isEmpty()) {
      throw new IllegalArgumentException(setup.refusals().get(0));
    }
    setup.doubts().forEach(doubt -> terminal.say("warning: " + doubt));
    if (FrameFlag.PARTIAL_WEATHER.isIn(setup.air().surface().flags())) {
      terminal.say("warning: some weather is missing, and was filled in");
    }
    Conditions conditions = setup.air().conditions();
    Profile profile = settings.tracer().profile(conditions);
    double sensorM = conditions.site().heightM();
    Duct.findAll(profile, sensorM).forEach(duct -> terminal.say("a duct " + duct.describe()));
    return new RayElementTable(profile, sensorM);
  }

  /** Prints the rays, draws them if a file is given, and says whether each reached its end. */
  public static boolean print(List<Course> paths, @Nullable Path plot, Terminal terminal)
      throws IOException {
    terminal.println(RayElementTable.HEADER);
    for (Course path : paths) {
      terminal.println(path.rows().stream().map(Row::csv).collect(Collectors.joining("\n")));
    }
    if (plot != null) {
      Chart.write(plot, charts(paths));
    }
    List<String> failures =
        paths.stream().map(Course::failure).filter(Objects::nonNull).distinct().toList();
    for (String failure : failures) {
      terminal.say(
          "refractd: " + failure + " before it gets to that height; its last row is where");
    }
    return failures.isEmpty();
  }

  /** Of the tables, only the rays from the ground at a few elevations are drawn. */
  private static List<Chart> charts(List<Course> paths) {
    Axis along = Axis.linear("path, km");
    Chart heights = new Chart("The ray's height", along, Axis.linear("height, km"));
    Chart bending = new Chart("Its bending", along, Axis.linear("bending, degrees"));
    for (Course path : paths) {
      Row first = path.rows().get(0);
      boolean chosen =
          first.fromM() == paths.get(0).rows().get(0).fromM()
              && List.of(0.0, 1.0, 2.0, 5.0, 10.0).contains(first.elevationDeg());
      if (paths.size() == 1 || chosen) {
        String name =
            Decimals.plain(first.elevationDeg()) + "° from " + Decimals.plain(first.fromM()) + " m";
        double[] km = path.rows().stream().mapToDouble(row -> row.pathM() / 1000).toArray();
        heights.line(
            name, km, path.rows().stream().mapToDouble(row -> row.heightM() / 1000).toArray());
        bending.line(name, km, path.rows().stream().mapToDouble(Row::bendingDeg).toArray());
      }
    }
    return List.of(heights, bending);
  }
}
