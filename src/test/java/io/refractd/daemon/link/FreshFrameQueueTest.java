package io.refractd.daemon.link;

import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.testing.Load;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class FreshFrameQueueTest {
  private final AtomicLong nowNs = new AtomicLong();
  private final AtomicLong dropped = new AtomicLong();
  private final FreshFrameQueue queue =
      new FreshFrameQueue(100, nowNs::get, dropped::incrementAndGet);
  private final byte[] taken = new byte[FreshFrameQueue.SLOT_BYTES];

  private void add(int number, long ageNs) {
    byte[] frame = new byte[4 + number % 200];
    Arrays.fill(frame, (byte) number);
    queue.add(ByteBuffer.wrap(frame).putInt(number).array(), frame.length, ageNs);
  }

  /** The next frame's number, or −1. It checks that the frame is whole. */
  private int take() {
    int length = queue.take(taken, 0);
    if (length == 0) {
      return -1;
    }
    int number = ByteBuffer.wrap(taken).getInt();
    assertThat(length).isEqualTo(4 + number % 200);
    assertThat(length == 4 || (taken[4] == (byte) number && taken[length - 1] == (byte) number))
        .isTrue();
    return number;
  }

  @Test
  void aFramesAgeCountsFromWhenItsSampleArrived() {
    add(1, 60);
    add(2, 0);
    nowNs.set(41);
    assertThat(take()).isEqualTo(2);
    assertThat(dropped).hasValue(1);
  }

  @Test
  void framesAreCountedAsTheyGoStaleThoughNobodyTakesAny() {
    add(1, 0);
    add(2, OutputTransport.NO_SAMPLE);
    add(3, 0);
    nowNs.set(101);
    add(4, 0);
    assertThat(dropped).as("a heartbeat is not a frame").hasValue(2);
    assertThat(take()).isEqualTo(4);
    assertThat(take()).isEqualTo(-1);
  }

  @Test
  void anEmptyHeartbeatDropsWhatIsStaleAndHidesNothing() {
    add(1, 0);
    nowNs.set(101);
    queue.add(taken, 0, OutputTransport.NO_SAMPLE);
    assertThat(dropped).hasValue(1);
    add(2, 0);
    assertThat(take()).isEqualTo(2);
  }

  @Test
  void whenItIsFullTheOldestGo() {
    for (int i = 0; i < FreshFrameQueue.SLOTS + 10; i++) {
      add(i, 0);
    }
    assertThat(dropped).hasValue(10);
    assertThat(take()).isEqualTo(10);
  }

  @Test
  void betweenTwoThreadsEachFrameIsTakenWholeOrCounted() {
    int count = 300_000;
    CompletableFuture<Integer> adding =
        Load.inBackground(
            () -> {
              for (int i = 0; i < count; i++) {
                add(i, 0);
              }
              return count;
            });
    int sent = 0;
    for (int last = -1; !adding.isDone() || queue.size() > 0; ) {
      int number = take();
      if (number >= 0) {
        assertThat(number).isGreaterThan(last);
        last = number;
        sent++;
      }
    }
    assertThat(sent + dropped.get()).isEqualTo((long) adding.join());
  }
}
