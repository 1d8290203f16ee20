package io.refractd.sample;

/** Where the knowledge of a sample's ionosphere came from. Journals hold the codes. */
public enum IonosphereOrigin {
  /** The sample is a laser's, or has not been corrected. */
  NOT_ASKED(0),
  /** The frequency, the place or the time is unknown, so the delay is left in. */
  UNKNOWN(1),
  MEASURED(2),
  MAPS(3),
  BROADCAST(4),
  CLIMATE(5);

  private static final IonosphereOrigin[] BY_CODE = values();

  private final int code;

  IonosphereOrigin(int code) {
    this.code = code;
  }

  public static IonosphereOrigin ofCode(int code) {
    return code >= 0 && code < BY_CODE.length ? BY_CODE[code] : UNKNOWN;
  }

  /** Whether it came from something that a replay may lack. */
  public boolean isObserved() {
    return this == MEASURED || this == MAPS || this == BROADCAST;
  }

  int code() {
    return code;
  }
}
