package io.refractd.tool.simulate;

import io.refractd.air.Site;
import io.refractd.client.Frame;
import io.refractd.client.Listener;
import io.refractd.sample.Sensor;
import io.refractd.support.text.Decimals;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.orekit.bodies.GeodeticPoint;
import org.orekit.bodies.OneAxisEllipsoid;
import org.orekit.utils.Constants;

/** Scores a radar's positions against the truth, and against their own covariances. */
final class PositionScore implements Listener {
  /** Of a chi-square with three degrees of freedom, 95 % is below this. */
  private static final double ELLIPSOID_95 = 7.815;

  private final Sensor radar;
  private final GeodeticPoint site;
  private final Vector3D origin;
  private final Map<Long, Simulator.Truth> truths = new ConcurrentHashMap<>();
  private double beforeM2;
  private double afterM2;
  private int inside;
  private int count;

  PositionScore(Sensor radar, Site place) {
    this.radar = radar;
    site =
        new GeodeticPoint(
            Math.toRadians(place.latitudeDeg()),
            Math.toRadians(place.longitudeDeg()),
            radar.instrument().survey().ellipsoidHeightM());
    origin =
        new OneAxisEllipsoid(
                Constants.WGS84_EARTH_EQUATORIAL_RADIUS,
                Constants.WGS84_EARTH_FLATTENING,
                org.orekit.frames.Frame.getRoot())
            .transform(site);
  }

  void sent(Simulator.Observation sample) {
    if (sample.measurement().sensor() == radar.id()) {
      truths.put(sample.measurement().sample(), sample.truth());
    }
  }

  @Override
  public synchronized void frame(Frame frame) {
    Simulator.Truth truth = truths.remove(frame.sample());
    if (truth == null || !frame.hasPosition()) {
      return;
    }
    Vector3D target = at(truth.trueRangeM(), truth.trueAzimuthDeg(), truth.trueElevationDeg());
    Vector3D miss = new Vector3D(frame.xM(), frame.yM(), frame.zM()).subtract(target);
    RealMatrix covariance = MatrixUtils.createRealMatrix(3, 3);
    for (int i = 0; i < 9; i++) {
      covariance.setEntry(i / 3, i % 3, frame.covarianceM2(i / 3, i % 3));
    }
    RealVector missM = new ArrayRealVector(miss.toArray());
    inside +=
        missM.dotProduct(new LUDecomposition(covariance).getSolver().solve(missM)) <= ELLIPSOID_95
            ? 1
            : 0;
    beforeM2 += at(frame.rangeM(), frame.azimuthDeg(), frame.elevationDeg()).distanceSq(target);
    afterM2 += miss.getNormSq();
    count++;
  }

  synchronized long count() {
    return count;
  }

  synchronized void print(Consumer<String> out) {
    out.accept(
        "The %d positions of %s, noise and all, are %s m off (RMS), and were %s m before."
            .formatted(
                count,
                radar.name(),
                Decimals.fixed(Math.sqrt(afterM2 / count), 1),
                Decimals.fixed(Math.sqrt(beforeM2 / count), 1)));
    out.accept(
        "The target is inside the 95 %% ellipsoid of %s %% of them."
            .formatted(Decimals.fixed(100.0 * inside / count, 1)));
  }

  private Vector3D at(double rangeM, double azimuthDeg, double elevationDeg) {
    double azimuth = Math.toRadians(azimuthDeg);
    double levelM = rangeM * Math.cos(Math.toRadians(elevationDeg));
    return origin
        .add(levelM * Math.sin(azimuth), site.getEast())
        .add(levelM * Math.cos(azimuth), site.getNorth())
        .add(rangeM * Math.sin(Math.toRadians(elevationDeg)), site.getZenith());
  }
}
