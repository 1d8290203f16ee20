package io.refractd.air;

/**
 * The ionosphere's vertical electron content over place and time, in TECU (10¹⁶ electrons a square
 * metre). Times are POSIX nanoseconds.
 */
public interface ElectronContent {
  /** The whole column, and its error as one sigma. The caller reuses it. */
  final class Column {
    public double tecu;
    public double sigmaTecu;
  }

  /** The height of the thin shell in which this source takes the electrons to lie. */
  double shellHeightM();

  /** Finds the column at a place and time, or NaN if they are not covered. It allocates nothing. */
  void read(long timeNs, double latitudeDeg, double longitudeDeg, Column out);

  /** The content alone, for use off the hot path. */
  default double verticalTecu(long timeNs, double latitudeDeg, double longitudeDeg) {
    Column column = new Column();
    read(timeNs, latitudeDeg, longitudeDeg, column);
    return column.tecu;
  }
}
