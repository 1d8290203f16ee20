package io.refractd.tool.correct;

import io.refractd.air.Conditions;
import io.refractd.air.Vapour;
import io.refractd.air.Weather;
import io.refractd.correction.Chain;
import io.refractd.model.Correction;
import io.refractd.model.Model;
import io.refractd.model.PreparedModel;
import io.refractd.model.WeatherBlend;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.jspecify.annotations.Nullable;

/**
 * A simplex of the {@link WeatherLattice}, with a model at each corner. Weather within it gets
 * their weighted mean. The weights are linear in what refraction is nearly linear in, and not in
 * the readings.
 */
final class LatticeCell {
  // At the middle the mean must be this close to that weather's own model. Elsewhere it may be
  // twice as far.
  private static final double MOST_SIGMAS = 0.01;
  private static final double MOST_M = 5e-5;
  private static final double MOST_DEG = 0.003 / 3600;

  /**
   * The lower a ray is, the less smoothly it follows the weather. Each is checked when first
   * needed.
   */
  private static final double[] CHECKED_DEG = {30, 5, 2, 1, 0.5, 0.2, 0, -0.1, -0.3, -1};

  private static final double[] CHECKED_M = {3e3, 3e4, 3e6};

  /** One thread's means of using the cell. */
  static final class Worker {
    final WeatherBlend blend;
    final Chain chain;
    private @Nullable Weather weighedFor;

    private Worker(WeatherBlend blend) {
      this.blend = blend;
      chain = new Chain(blend);
    }
  }

  private final Model model;
  private final List<Conditions> corners;
  private final List<SharedModel> models;
  private final double[][] toWeights;
  private final @Nullable Worker[] workers = new Worker[BatchPipeline.MOST_THREADS];

  /** Rays from here up are known to be served well. */
  private volatile double soundDeg = Double.POSITIVE_INFINITY;

  private int checks;

  LatticeCell(Model model, List<Conditions> corners, List<SharedModel> models) {
    this.model = model;
    this.corners = corners;
    this.models = models;
    int count = corners.size();
    RealMatrix terms = MatrixUtils.createRealMatrix(count, count);
    for (int i = 0; i < count; i++) {
      Weather at = corners.get(i).weather();
      double[] all = {1, at.pressureHpa(), density(at), moisture(at), at.zenithDelayM()};
      terms.setColumn(i, Arrays.copyOf(all, count));
    }
    toWeights = MatrixUtils.inverse(terms, 0).getData();
  }

  /** A thread's worker, set for some weather; null if the mean is not good enough so low down. */
  @SuppressWarnings("ReferenceEquality") // rows with the same weather share the object
  @Nullable Worker workerFor(Weather weather, double uprightDeg, int thread) {
    if (!(uprightDeg >= soundDeg || checkDownTo(uprightDeg))) {
      return null;
    }
    Worker worker = workers[thread];
    if (worker == null) {
      worker = new Worker(blend());
      workers[thread] = worker;
    }
    if (worker.weighedFor != weather) {
      worker.weighedFor = weather;
      weigh(weather, worker.blend.reweigh());
    }
    return worker;
  }

  private WeatherBlend blend() {
    return new WeatherBlend(models.stream().map(SharedModel::prepared).toList());
  }

  private void weigh(Weather weather, double[] weights) {
    double density = density(weather);
    double moisture = moisture(weather);
    for (int i = 0; i < weights.length; i++) {
      double[] c = toWeights[i];
      double delay = c.length > 4 ? c[4] * weather.zenithDelayM() : 0;
      weights[i] = c[0] + c[1] * weather.pressureHpa() + c[2] * density + c[3] * moisture + delay;
    }
  }

  private synchronized boolean checkDownTo(double uprightDeg) {
    if (checks < CHECKED_DEG.length && uprightDeg < soundDeg) {
      Weather middle =
          new Weather(
              mean(Weather::pressureHpa),
              mean(Weather::temperatureC),
              mean(Weather::humidityPct),
              Double.NaN,
              mean(Weather::zenithDelayM));
      PreparedModel own = model.prepareForFew(corners.get(0).with(middle));
      WeatherBlend blend = blend();
      weigh(middle, blend.reweigh());
      while (checks < CHECKED_DEG.length && uprightDeg < soundDeg) {
        double deg = CHECKED_DEG[checks++];
        if (agree(own, blend.withoutTables(), deg)) {
          soundDeg = checks < CHECKED_DEG.length ? deg : -90;
        } else {
          checks = CHECKED_DEG.length;
        }
      }
    }
    return uprightDeg >= soundDeg;
  }

  private static boolean agree(PreparedModel own, PreparedModel blend, double deg) {
    Correction exact = new Correction();
    Correction mean = new Correction();
    for (double rangeM : CHECKED_M) {
      own.fromApparent(rangeM, deg, exact);
      blend.fromApparent(rangeM, deg, mean);
      boolean misses =
          Math.abs(mean.rangeM() - exact.rangeM())
                  > Math.max(MOST_M, MOST_SIGMAS * exact.rangeSigmaM())
              || Math.abs(mean.elevationDeg() - exact.elevationDeg())
                  > Math.max(MOST_DEG, MOST_SIGMAS * exact.elevationSigmaDeg());
      if (misses && !exact.isOutsideModel()) {
        return false;
      }
    }
    return true;
  }

  private double mean(ToDoubleFunction<Weather> quantity) {
    return corners.stream().map(Conditions::weather).mapToDouble(quantity).sum() / corners.size();
  }

  private static double density(Weather weather) {
    return weather.pressureHpa() / weather.temperatureK();
  }

  private static double moisture(Weather weather) {
    double kelvin = weather.temperatureK();
    return 1e4 * Vapour.pressureHpa(weather) / (kelvin * kelvin);
  }
}
