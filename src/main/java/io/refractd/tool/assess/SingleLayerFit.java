package io.refractd.tool.assess;

import static java.lang.Double.NaN;

import io.refractd.model.Correction;
import io.refractd.model.ErrorCurve;
import io.refractd.model.Model;
import io.refractd.model.PreparedModel;
import io.refractd.model.SingleLayer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresBuilder;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LevenbergMarquardtOptimizer;
import org.hipparchus.util.Pair;

/** Tunes the single layer's ten constants to a site's soundings. */
final class SingleLayerFit {
  private static final List<Double> ELEVATIONS_DEG = List.of(2.0, 3.0, 5.0, 10.0, 20.0, 45.0);

  /** Ten constants need no more launches than this, spread over the whole set. */
  private static final int MOST_LAUNCHES = 120;

  /** A change of a tenth in a constant costs as much as one typical error. */
  private static final double STIFFNESS = 10;

  private static final double STEP = 1e-6;
  private static final double[] PUBLISHED = SingleLayer.Constants.PUBLISHED.toArray();

  private SingleLayerFit() {}

  static SingleLayer.Constants fit(List<TracedSounding> all) {
    int stride = 1 + (all.size() - 1) / MOST_LAUNCHES;
    List<TracedSounding> launches =
        IntStream.range(0, all.size()).filter(i -> i % stride == 0).mapToObj(all::get).toList();
    double[] start = new double[PUBLISHED.length];
    return constants(
        new LevenbergMarquardtOptimizer()
            .withCostRelativeTolerance(1e-3)
            .optimize(
                new LeastSquaresBuilder()
                    .start(start)
                    .target(new double[misses(launches, start).length])
                    .model(point -> withJacobian(launches, point.toArray()))
                    .maxEvaluations(1000)
                    .maxIterations(1000)
                    .build())
            .getPoint()
            .toArray());
  }

  /** The unknowns are the logarithms of each constant over its published value. */
  private static SingleLayer.Constants constants(double[] logs) {
    Map<String, Double> changes = new HashMap<>();
    IntStream.range(0, logs.length)
        .forEach(i -> changes.put("k" + (i + 1), PUBLISHED[i] * Math.exp(logs[i])));
    return SingleLayer.Constants.PUBLISHED.with(changes);
  }

  private static Pair<RealVector, RealMatrix> withJacobian(
      List<TracedSounding> launches, double[] logs) {
    RealVector here = new ArrayRealVector(misses(launches, logs), false);
    RealMatrix jacobian = new Array2DRowRealMatrix(here.getDimension(), logs.length);
    for (int i = 0; i < logs.length; i++) {
      double[] moved = logs.clone();
      moved[i] += STEP;
      jacobian.setColumnVector(
          i, new ArrayRealVector(misses(launches, moved), false).subtract(here).mapDivide(STEP));
    }
    return new Pair<>(here, jacobian);
  }

  /** Each error as a share of its correction, scaled by 2 % for range and 0.3 % for angle. */
  private static double[] misses(List<TracedSounding> launches, double[] logs) {
    Model model = new SingleLayer(constants(logs));
    Correction out = new Correction();
    DoubleStream.Builder misses = DoubleStream.builder();
    for (TracedSounding launch : launches) {
      PreparedModel prepared = model.prepare(launch.conditions(NaN));
      for (double deg : ELEVATIONS_DEG) {
        TracedSounding.Truth truth = launch.radar().get(ErrorCurve.ELEVATIONS_DEG.indexOf(deg));
        if (!Double.isNaN(truth.rangeM())) {
          prepared.fromApparent(truth.rangeM(), deg, out);
          misses.add((out.rangeM() / truth.rangeCorrectionM() - 1) / 0.02);
          misses.add((out.elevationDeg() / truth.elevationCorrectionDeg() - 1) / 0.003);
        }
      }
    }
    Arrays.stream(logs).forEach(log -> misses.add(STIFFNESS * log));
    return misses.build().map(miss -> Double.isNaN(miss) ? 100 : miss).toArray();
  }
}
