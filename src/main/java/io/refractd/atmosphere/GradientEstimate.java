package io.refractd.atmosphere;

import io.refractd.air.Conditions;
import io.refractd.air.Evidence;
import io.refractd.air.Persistence;
import io.refractd.air.Sounding;
import io.refractd.air.Weighing;
import io.refractd.atmosphere.surface.SelectedWeather;
import io.refractd.atmosphere.surface.WeatherReading;
import io.refractd.model.ClimateGradients;
import io.refractd.model.Gradients;
import io.refractd.model.Model;
import io.refractd.model.ModelName;
import io.refractd.support.math.Place;
import io.refractd.support.unit.Quantity;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The gradients for one sensor: the usual ones, drawn toward a weather model's and then toward a
 * receiver's, each as far as its age allows.
 *
 * @param gradients null if no source gives any
 * @param trust from 1 while they are fresh, down to 0
 */
record GradientEstimate(@Nullable Gradients gradients, double trust) {
  private record Given(double ageH, Gradients gradients) {}

  static GradientEstimate of(
      Knowledge known, SelectedWeather weather, Model model, Conditions conditions) {
    List<Given> forecast = new ArrayList<>();
    for (Contribution one : known.contributions()) {
      Gradients tilt = one.gradients(conditions.wavelengthNm());
      if (tilt != null && model.usesSoundings()) {
        Sounding column = one.column();
        forecast.add(
            new Given(
                column == null ? 0 : Evidence.Column.at(known.occasion().time(), column).ageH(),
                tilt));
      }
    }
    // A laser hardly sees the vapour, which makes most of a receiver's gradients.
    List<Given> measured =
        conditions.isLaser() || model.name() != ModelName.RAY_TRACE
            ? List.of()
            : measured(weather, known.occasion());
    if (forecast.isEmpty() && measured.isEmpty()) {
      return new GradientEstimate(null, 1);
    }
    Place place = conditions.site().place();
    Weighing weighing = new Weighing(Persistence.GRADIENTS, place);
    Gradients estimate = model.usesSoundings() ? ClimateGradients.at(conditions) : Gradients.NONE;
    for (List<Given> kind : List.of(forecast, measured)) {
      double skill = kind.equals(measured) ? 1 : Weighing.FORECAST_SKILL;
      double[] gains =
          weighing.add(
              kind.stream().map(one -> new Weighing.Source(one.ageH, place, skill, 0, 0)).toList());
      Gradients before = estimate;
      for (int i = 0; i < gains.length; i++) {
        estimate =
            gains[i] == 1
                ? kind.get(i).gradients
                : estimate.plus(gains[i], kind.get(i).gradients, before);
      }
    }
    return new GradientEstimate(
        estimate, Math.min(1, (1 - weighing.varianceLeft()) / Weighing.FORECAST_SKILL));
  }

  /** A lone gradient is taken to be all there is. The next best is better than a suspect one. */
  private static List<Given> measured(SelectedWeather weather, Occasion occasion) {
    double[] partsM = new double[2];
    long ageNs = -1;
    List<Quantity> kinds = List.of(Quantity.GRADIENT_NORTH, Quantity.GRADIENT_EAST);
    for (int i = 0; i < partsM.length; i++) {
      WeatherReading one = weather.extra(kinds.get(i), occasion.nowNs(), occasion.tagNs());
      if (one != null && one.suspicion() == null) {
        partsM[i] = one.value();
        ageNs = Math.max(ageNs, Math.max(0, one.ageNs(occasion.nowNs(), occasion.tagNs())));
      }
    }
    return ageNs < 0
        ? List.of()
        : List.of(new Given(Persistence.hours(ageNs), new Gradients(partsM[0], partsM[1])));
  }
}
