package io.refractd.format.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RelayTest {
  @ParameterizedTest
  @CsvSource({"1, 700", "2, 700", "2, 9000", "2, 9999"})
  void stepsAreTakenInOrderUpToTheOneThatFails(int threads, int failing) {
    List<Integer> taken = new ArrayList<>();
    RuntimeException failure = new IllegalArgumentException("no weather");
    assertThatThrownBy(
            () -> {
              try (Relay relay = new Relay(FileRemarks.IGNORED, threads, Relay.SAMPLES_AHEAD)) {
                for (int step : IntStream.range(0, 10_000).toArray()) {
                  relay.post(
                      () -> {
                        if (step == failing) {
                          throw failure;
                        }
                        taken.add(step);
                      });
                }
              }
            })
        .isSameAs(failure);
    assertThat(taken).isEqualTo(IntStream.range(0, failing).boxed().toList());
  }
}
