package io.refractd.daemon.journal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.refractd.station.JournalPolicy;
import org.junit.jupiter.api.Test;

class DiskRoomTest {
  private static final long GB = 1_000_000_000;
  private final DiskRoom room = new DiskRoom(16 << 20);

  @Test
  void aSteadyRateGivesThreeDaysOfNotice() {
    for (int hour = 0; hour < 100; hour++) {
      room.grew(GB, 3600);
    }
    assertThat(room.outlook(81 * GB, 500 * GB, JournalPolicy.ANY_SIZE).isShort()).isFalse();
    DiskRoom.Outlook later = room.outlook(71 * GB, 500 * GB, JournalPolicy.ANY_SIZE);
    assertThat(later.isShort()).isTrue();
    assertThat(later.lastsS()).isCloseTo(70 * 3600, withinPercentage(0.01));
    assertThat(room.outlook(71 * GB, 500 * GB, 10 * GB).isShort())
        .as("max_bytes comes first")
        .isFalse();
  }

  @Test
  void aShortBurstIsNoWarningButANearlyFullDiskIs() {
    room.grew(GB / 10, 1);
    assertThat(room.outlook(20 * GB, 500 * GB, JournalPolicy.ANY_SIZE).isShort()).isFalse();
    assertThat(new DiskRoom(16 << 20).outlook(GB / 10, GB, JournalPolicy.ANY_SIZE))
        .isEqualTo(new DiskRoom.Outlook(GB / 20, Double.POSITIVE_INFINITY, true));
  }
}
