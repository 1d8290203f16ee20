package io.refractd.sample;

/** Where the knowledge of a sample's ionosphere came from. Journals hold the codes. */
public enum IonosphereOrigin {
  /** The sample has no frequency, so its ionosphere is left alone. */
  NOT_ASKED(0),
  UNKNOWN(1),
  MEASURED(2),
  MAPS(3),
  BROADCAST(4);

  private static final IonosphereOrigin[] BY_CODE = values();

  private final int code;

  IonosphereOrigin(int code) {
    this.code = code;
  }

  public static IonosphereOrigin ofCode(int code) {
    return code >= 0 && code < BY_CODE.length ? BY_CODE[code] : UNKNOWN;
  }

  int code() {
    return code;
  }
}
