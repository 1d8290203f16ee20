package io.refractd.tool.assess;

import io.refractd.air.Conditions;
import io.refractd.air.Sounding;
import io.refractd.model.Correction;
import io.refractd.model.NearSigmas;
import io.refractd.model.PreparedModel;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A model's errors in the mean refractivity below each of {@link NearSigmas#SPANS_M}. */
final class NearTrial {
  /** Stations differ, so 96 % of these within two sigmas leaves about 95 % at another. */
  private static final double COVERED = 0.96;

  /** Rare days set a sigma, so the built-in one counts for this many soundings against a lower. */
  private static final double BUILT_IN_SOUNDINGS = 100;

  private static final double SCALE_HEIGHT_M = 8000;

  /** One launch's errors as they would be in ordinary weather, and its lowest level aloft. */
  private record Miss(List<Double> meansN, double lowestM) {}

  private final List<Miss> misses = new ArrayList<>();

  void add(TracedSounding launch, PreparedModel model, Conditions conditions) {
    List<Double> truthsM = conditions.isLaser() ? launch.laserUpM() : launch.radarUpM();
    double factor = NearSigmas.weatherFactor(conditions);
    List<Double> meansN = new ArrayList<>();
    Correction out = new Correction();
    for (int i = 0; i < truthsM.size(); i++) {
      double spanM = NearSigmas.SPANS_M.get(i);
      model.fromApparent(spanM, 90, out);
      meansN.add(1e6 * Math.abs(out.rangeM() - truthsM.get(i)) / spanM / factor);
    }
    List<Sounding.Level> levels = launch.sounding().levels();
    double depth = Math.log(levels.get(0).pressureHpa() / levels.get(1).pressureHpa());
    misses.add(new Miss(meansN, SCALE_HEIGHT_M * depth));
  }

  /** A sigma for each of the built-in ones, of which a formula has none. */
  List<Double> sigmasN(List<Double> builtInN) {
    return IntStream.range(0, builtInN.size()).mapToObj(i -> sigmaN(i, builtInN.get(i))).toList();
  }

  private double sigmaN(int span, double builtInN) {
    double[] sizes = misses.stream().mapToDouble(m -> m.meansN.get(span)).sorted().toArray();
    double ownN = sizes[(int) (COVERED * sizes.length)] / 2;
    // A sounding with no level near a span makes it look smoother than it is.
    long telling =
        misses.stream().filter(m -> m.lowestM < 2 * NearSigmas.SPANS_M.get(span)).count();
    double doubt = BUILT_IN_SOUNDINGS / (BUILT_IN_SOUNDINGS + telling);
    return ownN + doubt * Math.max(0, builtInN - ownN);
  }
}
