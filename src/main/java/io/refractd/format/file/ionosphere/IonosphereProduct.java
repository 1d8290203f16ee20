package io.refractd.format.file.ionosphere;

import io.refractd.air.BroadcastIonosphere;
import io.refractd.air.ElectronContent;
import java.util.Comparator;

/**
 * What one file says of the ionosphere, and for when.
 *
 * @param startNs the first time that it serves, in POSIX time
 * @param endNs the last
 */
public record IonosphereProduct(String name, ElectronContent content, long startNs, long endNs) {
  /** Maps are better than the broadcast model. Of two alike, the later is tried first. */
  public static final Comparator<IonosphereProduct> BEST_FIRST =
      Comparator.comparing(IonosphereProduct::isBroadcast)
          .thenComparing(Comparator.comparingLong(IonosphereProduct::startNs).reversed());

  public boolean isBroadcast() {
    return content instanceof BroadcastIonosphere;
  }

  public boolean covers(long timeNs) {
    return timeNs >= startNs && timeNs <= endNs;
  }
}
