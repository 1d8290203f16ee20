package io.refractd.orbit;

import io.refractd.support.text.OrekitTime;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.orekit.frames.Frame;
import org.orekit.frames.Frames;
import org.orekit.time.AbsoluteDate;
import org.orekit.utils.IERSConventions;

/** Orekit's frames, with no data files: UT1 is UTC, and the pole does not wander. */
public final class OrekitFrames {
  /** How far the Earth turns in 0.9 s, which is the most that UT1 and UTC differ by. */
  public static final double TURN_DOUBT_RAD = 0.9 * 7.292115e-5;

  /** Every orbit here is round the Earth, and centred there the ICRF is the GCRF. */
  private static final Frames FRAMES = Frames.of(OrekitTime.scales(), () -> Frame.getRoot());

  private OrekitFrames() {}

  public static Frames frames() {
    return FRAMES;
  }

  public static EarthFixed earthFixed(Vector3D position, Frame frame, AbsoluteDate date) {
    Frame itrf = FRAMES.getITRF(IERSConventions.IERS_2010, true);
    Vector3D fixed = frame.getStaticTransformTo(itrf, date).transformPosition(position);
    return new EarthFixed(fixed.getX(), fixed.getY(), fixed.getZ());
  }
}
