package io.refractd.format.record;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.refractd.station.LayoutFile;
import io.refractd.testing.Records;
import java.util.Arrays;
import java.util.function.IntBinaryOperator;
import org.junit.jupiter.api.Test;

class WordCheckTest {
  private static String layout(boolean big, String keys) {
    return """
    bytes = 14
    order = "%s"
    check = { at_byte = 12, %s }
    [fields]
    elevation_deg = { at_byte = 2, bytes = 2, full_scale = 360 }
    """
        .formatted(big ? "big" : "little", keys);
  }

  private static void assertRedone(String keys, IntBinaryOperator combine) {
    for (boolean big : new boolean[] {true, false}) {
      RecordCheck check =
          requireNonNull(Records.layout(layout(big, "from_byte = 2, " + keys)).check());
      byte[] sent = Arrays.copyOf(Records.ofWords(9, big, combine), 14 + BitSpan.SLACK_BYTES);
      assertThat(check.passes(sent, 0)).isTrue();
      byte[] damaged = sent.clone();
      damaged[12] ^= 4;
      assertThat(check.passes(damaged, 0)).isFalse();
      check.redo(damaged);
      assertThat(damaged).isEqualTo(sent);
    }
  }

  @Test
  void wordsAreCombinedInTheRecordsOrder() {
    assertRedone("kind = 'word-sum-16'", Integer::sum);
    assertRedone("kind = 'word-sum-16', initial = -1, final_xor = 0xFFFF", (a, b) -> a - b);
    assertRedone("kind = 'word-xor-16'", (a, b) -> a ^ b);
  }

  @Test
  void halfAWordIsAMistake() {
    String text = layout(true, "kind = 'word-sum-16', from_byte = 1");
    assertThatThrownBy(() -> LayoutFile.parse("test.toml", text))
        .hasMessageContaining("11 bytes, which are not whole words");
  }
}
