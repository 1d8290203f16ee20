package io.refractd.daemon.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class ReconnectorTest {
  @Test
  void waitsDoubleToALimitAndStartAgainAfterALinkThatLasted() {
    assertThat(LongStream.iterate(0, ms -> Reconnector.nextWaitMs(ms, 0, 2000)).limit(8))
        .containsExactly(0L, 100L, 200L, 400L, 800L, 1600L, 2000L, 2000L);
    assertThat(Reconnector.nextWaitMs(2000, TimeUnit.MINUTES.toNanos(1), 2000)).isEqualTo(100);
  }
}
