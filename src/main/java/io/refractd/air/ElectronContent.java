package io.refractd.air;

/**
 * The ionosphere's vertical electron content over place and time, in TECU (10¹⁶ electrons a square
 * metre). Times are POSIX nanoseconds. No method allocates.
 */
public interface ElectronContent {
  /** The height of the thin shell in which this source takes the electrons to lie. */
  double shellHeightM();

  /** The whole column at a place and time, or NaN if this source does not cover them. */
  double verticalTecu(long timeNs, double latitudeDeg, double longitudeDeg);

  /**
   * The error, as one sigma, of a value that {@link #verticalTecu} gave for that place and time.
   */
  double sigmaTecu(long timeNs, double latitudeDeg, double longitudeDeg, double verticalTecu);
}
