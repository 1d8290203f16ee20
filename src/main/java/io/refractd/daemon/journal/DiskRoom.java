package io.refractd.daemon.journal;

/** How much of its disk the journal may still take, and how long that will last. */
final class DiskRoom {
  /** A weekend, so that someone can come. */
  private static final double NOTICE_S = 3 * 86_400;

  private static final long MOST_RESERVE_BYTES = 1_000_000_000;
  private static final int RESERVE_SHARE = 20;

  /**
   * Growth is averaged over about a day, and over at least an hour, since passes come in bursts.
   */
  private static final double MEMORY_S = 86_400;

  private static final double LEAST_SPAN_S = 3600;

  /** A new journal has no rate yet, so it warns too when it has room for only so many segments. */
  private static final int FEW_SEGMENTS = 4;

  /**
   * The room at one moment.
   *
   * @param lastsS infinite if the journal is not growing, or will reach {@code max_bytes} first
   */
  record Outlook(long bytes, double lastsS, boolean isShort) {}

  private final int segmentBytes;
  private double grownBytes;
  private double spanS;

  DiskRoom(int segmentBytes) {
    this.segmentBytes = segmentBytes;
  }

  /** What the journal leaves free, for the log, the folders of air and all else on that disk. */
  static long reserveBytes(long diskBytes) {
    return Math.min(MOST_RESERVE_BYTES, diskBytes / RESERVE_SHARE);
  }

  /** Takes the journal's net growth since the last call. */
  void grew(long bytes, double elapsedS) {
    double kept = Math.exp(-elapsedS / MEMORY_S);
    grownBytes = kept * grownBytes + bytes;
    spanS = kept * spanS + elapsedS;
  }

  Outlook outlook(long freeBytes, long diskBytes, long allowanceBytes) {
    long bytes = Math.max(0, freeBytes - reserveBytes(diskBytes));
    boolean canFill = allowanceBytes > bytes;
    double lastsS =
        canFill && grownBytes > 0
            ? bytes * Math.max(LEAST_SPAN_S, spanS) / grownBytes
            : Double.POSITIVE_INFINITY;
    return new Outlook(
        bytes,
        lastsS,
        lastsS < NOTICE_S || (canFill && bytes < (long) FEW_SEGMENTS * segmentBytes));
  }
}
