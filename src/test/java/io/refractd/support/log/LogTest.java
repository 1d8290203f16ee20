package io.refractd.support.log;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LogTest {
  @Test
  void aFloodIsCountedAndHidesNoOtherTopic() {
    List<String> lines = new CopyOnWriteArrayList<>();
    try (Log log = new Log(lines::add)) {
      Log.Topic noisy = log.topic("noisy");
      IntStream.rangeClosed(1, 100_000).forEach(i -> noisy.say("fault " + i));
      log.topic("quiet").say("one fault");
    }
    assertThat(lines).hasSize(7);
    assertThat(lines.get(5)).endsWith("quiet: one fault");
    assertThat(lines.get(6)).endsWith("noisy: 99995 more; the last: fault 100000");
  }
}
