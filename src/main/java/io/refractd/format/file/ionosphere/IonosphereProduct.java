package io.refractd.format.file.ionosphere;

import io.refractd.air.BroadcastIonosphere;
import io.refractd.air.ElectronContent;
import io.refractd.air.IonosphereMaps;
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

  /**
   * This one from halfway between the two on, if both tell of one moment and so fade either side.
   */
  public IonosphereProduct after(IonosphereProduct earlier) {
    boolean alike = endNs - startNs == earlier.endNs - earlier.startNs && earlier.startNs < startNs;
    boolean fades = isBroadcast() || (content instanceof IonosphereMaps maps && maps.isLone());
    return alike && fades
        ? new IonosphereProduct(
            name, content, Math.max(startNs, startNs / 2 + earlier.endNs / 2), endNs)
        : this;
  }

  public boolean covers(long timeNs) {
    return timeNs >= startNs && timeNs <= endNs;
  }
}
