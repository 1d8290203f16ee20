package io.refractd.format.file.tdm;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds which end of a path is on the ground. No keyword says so, and the receiver of an uplink is
 * the spacecraft, so the whole message is searched for signs.
 */
final class GroundStationFinder {
  // These are the signs that a participant is on the ground. Each outweighs all weaker ones.
  private static final int ENDS_A_ROUND_TRIP = 1;
  private static final int RECEIVES_WITH_ANGLES = 2;
  private static final int HAS_WEATHER = 4;
  private static final int ENDS_A_ROUND_TRIP_WITH_ANGLES = 8;

  private static final Pattern TELLING_KEY = Pattern.compile("PARTICIPANT_\\d|PATH|ANGLE_TYPE");

  private final Map<String, Integer> signs = new HashMap<>();
  private final Map<String, String> keywords = new HashMap<>();
  private @Nullable SegmentMetadata metadata;
  private int found;

  /** Takes each entry of the message, in order. */
  void see(TdmEntry entry) {
    if (entry.is(TdmSyntax.META_START)) {
      keywords.clear();
      metadata = null;
    } else if (entry.is(TdmSyntax.META_STOP)) {
      metadata = new SegmentMetadata(keywords, Set.of(), null, (receiver, sender) -> true);
      found = 0;
    } else if (metadata == null && TELLING_KEY.matcher(entry.key()).matches()) {
      keywords.put(entry.key(), entry.value());
    } else if (metadata != null && (sign(entry, metadata) & ~found) != 0) {
      found |= sign(entry, metadata);
      signs.merge(MessageLookAhead.name(metadata.station()), found, (a, b) -> a | b);
    }
  }

  /** Whether the receiver is on the ground. It is, unless the sender has stronger signs. */
  boolean receives(String receiver, String sender) {
    return signs.getOrDefault(MessageLookAhead.name(receiver), 0)
        >= signs.getOrDefault(MessageLookAhead.name(sender), 0);
  }

  /** The sign that a record gives for its segment's receiver, or for its only participant. */
  private static int sign(TdmEntry entry, SegmentMetadata metadata) {
    if (entry.kind() == Observable.ANGLES && metadata.mount() != null) {
      return metadata.isRoundTrip() ? ENDS_A_ROUND_TRIP_WITH_ANGLES : RECEIVES_WITH_ANGLES;
    }
    if (metadata.isRoundTrip()) {
      return ENDS_A_ROUND_TRIP;
    }
    return !metadata.hasPath() && SiteWeather.takes(entry.key()) ? HAS_WEATHER : 0;
  }
}
