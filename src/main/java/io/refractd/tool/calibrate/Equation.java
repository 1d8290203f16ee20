package io.refractd.tool.calibrate;

import io.refractd.orbit.Ephemeris;
import io.refractd.sample.Calibration;
import io.refractd.sample.track.AntennaMount;
import io.refractd.support.math.Earth;
import io.refractd.support.unit.Unit;
import io.refractd.tool.correct.Comparison;
import java.util.List;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.jspecify.annotations.Nullable;

/**
 * One reading's error, as a linear function of the unknowns. The first of those are changes to the
 * calibration's terms. The others are the errors that a whole pass shares, in units of their own
 * sigmas.
 */
final class Equation {
  static final List<Calibration.Term> TERMS = List.of(Calibration.Term.values());

  /**
   * The air's delay and its bending; the ephemeris along, across and above its track; the site's
   * height.
   */
  static final int SHARED = 6;

  private static final List<Calibration> UNITS =
      TERMS.stream().map(one -> Calibration.of(term -> term == one ? 1 : 0)).toList();

  /** So near the zenith, a small error of direction is any error of azimuth. */
  private static final double KEYHOLE_COSINE = 0.04;

  final Channel channel;
  final Comparison from;
  final double cosine;

  /** What was measured less what the present calibration expects. */
  final double miss;

  final double[] slopes = new double[TERMS.size() + SHARED];
  private final int pass;

  private Equation(
      Channel channel, Comparison from, int pass, Calibration present, Ephemeris.Tag tag) {
    this.channel = channel;
    this.from = from;
    this.pass = pass;
    cosine = Math.cos(Math.toRadians(from.ray().elevationDeg()));
    // The truth was looked up at the present time bias, and at the bounce if the tag's kind is
    // unknown.
    double laterS =
        from.isTagKnown() ? 0 : tag.legsToBounce() * from.ray().rangeM() / Unit.LIGHT_MPS;
    double expected =
        channel.of(from.ray())
            + channel.error(present, from.ray(), from.rates())
            + (present.timeBiasS() + laterS) * channel.of(from.rates());
    double difference = channel.of(from.measured()) - expected;
    miss = channel == Channel.RANGE ? difference : AntennaMount.signed(difference);
    for (int i = 0; i < TERMS.size(); i++) {
      slopes[i] = channel.error(UNITS.get(i), from.ray(), from.rates());
    }
    slopes[TERMS.size()] = channel == Channel.RANGE ? from.rangeSigmaM() : 0;
    slopes[TERMS.size() + 1] = channel == Channel.ELEVATION ? from.elevationSigmaDeg() : 0;
    if (from.truthSigmaM() + from.siteSigmaM() > 0) {
      addGeometry();
    }
  }

  /** Null if the comparison has nothing for the channel. */
  static @Nullable Equation of(
      Channel channel, Comparison from, int pass, Calibration present, Ephemeris.Tag tag) {
    Equation one = new Equation(channel, from, pass, present, tag);
    return Double.isNaN(one.miss)
            || (channel == Channel.AZIMUTH && Math.abs(one.cosine) < KEYHOLE_COSINE)
        ? null
        : one;
  }

  /** Which unknown a slope is for. All passes share the site's height. */
  int unknown(int slope) {
    return slope < TERMS.size() || slope == slopes.length - 1 ? slope : slope + SHARED * pass;
  }

  double residual(double[] unknowns) {
    double left = miss;
    for (int i = 0; i < slopes.length; i++) {
      left -= slopes[i] * unknowns[unknown(i)];
    }
    return left;
  }

  /** Works in the site's east, north and up. */
  private void addGeometry() {
    double rangeM = from.ray().rangeM();
    double azimuth = Math.toRadians(from.ray().azimuthDeg());
    double sine = Math.sin(Math.toRadians(from.ray().elevationDeg()));
    Vector3D out = new Vector3D(cosine * Math.sin(azimuth), cosine * Math.cos(azimuth), sine);
    Vector3D right = new Vector3D(Math.cos(azimuth), -Math.sin(azimuth), 0);
    Vector3D up = right.crossProduct(out);
    Vector3D perM =
        switch (channel) {
          case RANGE -> out;
          case AZIMUTH -> right.scalarMultiply(Math.toDegrees(1 / (rangeM * cosine)));
          case ELEVATION -> up.scalarMultiply(Math.toDegrees(1 / rangeM));
        };
    Vector3D above = new Vector3D(rangeM, out, Earth.MEAN_RADIUS_M, Vector3D.PLUS_K).normalize();
    Vector3D velocity =
        new Vector3D(
            from.rates().rangeM(),
            out,
            rangeM * cosine * Math.toRadians(from.rates().azimuthDeg()),
            right,
            rangeM * Math.toRadians(from.rates().elevationDeg()),
            up);
    Vector3D normal = above.crossProduct(velocity);
    Vector3D across = normal.getNorm() > 1 ? normal.normalize() : above.orthogonal();
    int at = TERMS.size() + 2;
    for (Vector3D axis : List.of(across.crossProduct(above), across, above)) {
      slopes[at++] = from.truthSigmaM() * perM.dotProduct(axis);
    }
    slopes[at] = from.siteSigmaM() * perM.getZ();
  }
}
