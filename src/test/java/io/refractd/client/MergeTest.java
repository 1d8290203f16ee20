package io.refractd.client;

import static io.refractd.client.PairScript.A;
import static io.refractd.client.PairScript.B;
import static io.refractd.client.PairScript.usual;
import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.client.PairScript.Seen;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Two daemons' frames, with no sockets and with time counted by the test. */
class MergeTest {
  private static final List<String> URLS = List.of("serial://a", "serial://b");

  private final Heard heard = new Heard();
  private final Merge merge = new Merge(URLS, heard);
  private final List<Side> sides =
      IntStream.of(A, B)
          .mapToObj(i -> new Side(i, URLS.get(i), Subscriber.to(URLS.get(i)), heard, merge, this))
          .toList();
  private int played;

  @Test
  void eachSampleIsDeliveredOnceAndOnlyWhatBothLostIsMissed() throws Exception {
    for (PairScript script : PairScript.all(Merge.REMEMBERED_SAMPLES + 3000)) {
      Heard got = new Heard();
      try (Subscriber subscriber = Subscriber.to(URLS.toArray(String[]::new)).start(got)) {
        script.steps.forEach(
            step -> subscriber.feed(URLS.get(step.side()), step.frame(), 0, step.frame().length));
      }
      assertThat(got.ranges.size()).as(script.name).isEqualTo(script.ranges.size());
      assertThat(got.ranges.stream().sorted().toList())
          .as(script.name)
          .isEqualTo(script.ranges.stream().sorted().toList());
      assertThat(got.missed.get()).as(script.name).isEqualTo(script.missed);
      assertThat(got.events).as(script.name).noneMatch(event -> event.startsWith("disagree"));
    }
  }

  @Test
  void aGapIsMissedOnlyOnceTheOtherSideHasHadTimeToFillIt() {
    PairScript script = new PairScript("").both(0, 5, PairScript::usual, PairScript::usual);
    play(script.lose(A, 3).give(A, 8, 9, PairScript::usual), MergedGaps.PATIENCE_TICKS - 1);
    assertThat(heard.missed).hasValue(0);
    play(script.give(B, 5, 7, PairScript::usual).lose(B, 1).give(B, 8, 9, PairScript::usual), 1);
    assertThat(heard.missed).hasValue(1);
    play(script, MergedGaps.PATIENCE_TICKS);
    assertThat(heard.missed).hasValue(1);
  }

  @Test
  void whatADeadSideGaveLongAgoFillsNoGap() {
    PairScript script = new PairScript("").give(B, 0, 100, PairScript::usual);
    play(script, MergedGaps.PATIENCE_TICKS);
    script.give(A, 200, 250, PairScript::usual).lose(A, 10).give(A, 260, 300, PairScript::usual);
    play(script, MergedGaps.PATIENCE_TICKS);
    assertThat(heard.missed).hasValue(10);
  }

  @Test
  void aTailThatBothLostIsMissedOnce() {
    PairScript script = new PairScript("").both(0, 5, PairScript::usual, PairScript::usual);
    script.give(B, 5, 6, PairScript::usual).lose(A, 3).lose(B, 2).heartbeat(A, 0).heartbeat(B, 0);
    play(script, MergedGaps.PATIENCE_TICKS);
    assertThat(heard.missed).hasValue(2);
  }

  @Test
  void copiesDisagreeWhenTheirErrorBarsDoNotMeet() {
    PairScript script = new PairScript("");
    script.give(A, usual(0), 5, 0).give(B, usual(0), 5.49, 0);
    script.give(B, usual(1), 5, 0).give(A, usual(1), 5.51, 0);
    script.give(A, usual(2), Double.NaN, 16).give(B, usual(2), 5, 0);
    play(script, 0);
    assertThat(heard.ranges).hasSize(3);
    assertThat(heard.events)
        .containsExactly(
            "disagree serial://b 999996.0 999995.49",
            "disagree serial://a NaN 999997.0",
            "unflagged serial://b");
  }

  @Test
  void aSideIsSilentWithoutHeartbeatsOrWithoutSamplesAndThenBack() {
    PairScript script = new PairScript("");
    play(script, SilenceWatch.SILENT_TICKS - 1);
    assertThat(heard.events).isEmpty();
    play(script.heartbeat(A, 0), 2);
    play(script.heartbeat(B, 0).give(B, 0, 5, PairScript::usual), 0);
    for (int second = 0; second < 4; second++) {
      play(script.heartbeat(A, 0).heartbeat(B, 0), 10);
    }
    play(script.give(A, 5, 6, PairScript::usual), 1);
    assertThat(heard.events)
        .containsExactly(
            "silent serial://b: nothing has come for 2.5 s",
            "back serial://b",
            "silent serial://a: it gives none of the samples that another side gives",
            "back serial://a");
  }

  @Test
  void aSideThatReturnsAfterThePassIsBackOnItsHeartbeatsAlone() {
    PairScript script = new PairScript("").give(A, 0, 50, PairScript::usual);
    for (int second = 0; second < 8; second++) {
      play(second < 4 ? script.heartbeat(A, 0) : script.heartbeat(A, 0).heartbeat(B, 0), 10);
    }
    assertThat(heard.events).map(event -> event.split(" ")[0]).containsExactly("silent", "back");
  }

  @Test
  void identicalSamplesFromLongAgoDoNotHideThoseOfASideThatTakesOver() {
    io.refractd.sample.Sample frame = new io.refractd.sample.Sample();
    frame.readBlock(PairScript.corrected(new Seen(0, 0, 1e6), 1, 1, 5, 0), 8, Frame.BLOCK_BYTES);
    long stepNs = 100_000_000;
    IntStream.range(0, 50).forEach(i -> merge.frame(A, frame, i * stepNs));
    IntStream.range(70, 100).forEach(i -> merge.frame(B, frame, i * stepNs));
    assertThat(heard.ranges).hasSize(80);
  }

  /** Plays the steps that were added since the last call, and then lets time pass. */
  private void play(PairScript script, long ticks) {
    for (PairScript.Step step : script.steps.subList(played, script.steps.size())) {
      sides.get(step.side()).feed(step.frame(), 0, step.frame().length);
    }
    played = script.steps.size();
    for (int i = 0; i < ticks; i++) {
      sides.forEach(Side::tick);
      merge.tick();
    }
  }
}
