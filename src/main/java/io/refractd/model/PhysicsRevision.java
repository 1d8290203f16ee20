package io.refractd.model;

/**
 * Which release's arithmetic {@link RayTrace} follows. A journal records it, so that its frames can
 * still be recomputed bit for bit after the physics has improved. Constants are only ever added at
 * the end, since the journal holds their order.
 */
public enum PhysicsRevision {
  /** That of journals which record no revision. */
  FIRST,

  /** Azimuth matters even when no source gives gradients, and near targets have a table. */
  SECOND;

  /** The revision of all new work. */
  public static final PhysicsRevision LATEST = SECOND;

  /** Whether this has what another revision brought in. */
  public boolean includes(PhysicsRevision other) {
    return compareTo(other) >= 0;
  }
}
