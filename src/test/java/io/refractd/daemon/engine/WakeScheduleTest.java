package io.refractd.daemon.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A thread that obeys the schedule, on simulated time. */
class WakeScheduleTest {
  private static final long US = 1000;
  private static final long MS = 1000 * US;
  private static final long S = 1000 * MS;

  /** The thread is spinning only so long after it was to wake. */
  private static final long WAKING_NS = 100 * US;

  private record Arrival(int sensor, long atNs, long stampNs) {}

  private final SplittableRandom random = new SplittableRandom(1);
  private final AtomicLong metricNs = new AtomicLong();
  private final WakeSchedule schedule = new WakeSchedule(0, metricNs);
  private final List<Arrival> arrivals = new ArrayList<>();
  private long nowNs;
  private long spunNs;
  private long awakeNs;

  private void send(int sensor, long fromNs, long untilNs, long periodNs, LongUnaryOperator shift) {
    for (long beatNs = fromNs; beatNs < untilNs; beatNs += periodNs) {
      long atNs = shift.applyAsLong(beatNs);
      arrivals.add(new Arrival(sensor, atNs, atNs));
    }
  }

  /** Plays what was sent, and gives the share of it that found the thread spinning. */
  private double caught() {
    arrivals.sort(Comparator.comparingLong(Arrival::atNs));
    double caught = 0;
    for (Arrival next : arrivals) {
      caught += waitUntil(next.atNs()) ? 1 : 0;
      schedule.came(next.sensor(), next.stampNs());
    }
    caught /= arrivals.size();
    arrivals.clear();
    return caught;
  }

  /** Says whether the thread is spinning at the end. */
  private boolean waitUntil(long endNs) {
    while (nowNs < endNs) {
      long fromNs = schedule.spinFromNs(nowNs);
      if (fromNs > nowNs) {
        nowNs = Math.min(fromNs, endNs);
        awakeNs = 0;
      } else {
        long stepNs = Math.min(10 * US, endNs - nowNs);
        nowNs += stepNs;
        spunNs += stepNs;
        awakeNs += stepNs;
      }
    }
    return awakeNs >= WAKING_NS;
  }

  private double share() {
    return (double) spunNs / nowNs;
  }

  @ParameterizedTest
  @CsvSource({"1000, 0, 0.85", "50, 0, 0.85", "10, 0, 0.85", "10, 100, 0.85", "50, 1000, 0.7"})
  void aSteadyBeatIsCaughtCheaply(long periodMs, long jitterUs, double least) {
    send(1, 0, 400 * periodMs * MS, periodMs * MS, ns -> ns + random.nextLong(jitterUs * US + 1));
    assertThat(caught()).isGreaterThan(least);
    assertThat(share()).isLessThan(0.035);
    assertThat((double) metricNs.get()).isBetween(0.97 * spunNs, 1.0 * spunNs);
  }

  @Test
  void eachSensorHasItsOwnBeat() {
    send(1, 0, 30 * S, 50 * MS, ns -> ns);
    send(2, 17 * MS, 30 * S, 100 * MS, ns -> ns);
    send(3, 3 * MS, 30 * S, 33_333_333, ns -> ns + ns / 10_000);
    assertThat(caught()).isGreaterThan(0.95);
  }

  @Test
  void aBurstIsOneBeat() {
    send(1, 0, 20 * S, 50 * MS, ns -> ns);
    send(1, 300 * US, 20 * S, 50 * MS, ns -> ns);
    assertThat(caught()).as("the first of each two").isBetween(0.45, 0.5);
  }

  @Test
  void lostAndDelayedSamplesCostOnlyTheirNeighbours() {
    send(1, 0, 50 * S, 50 * MS, ns -> ns % S == 0 ? ns + 7 * MS : ns);
    arrivals.removeIf(one -> one.atNs() % (2 * S) == S / 2);
    assertThat(caught()).isGreaterThan(0.85);
  }

  @Test
  void aNewPhaseOrRateOrAWrongStampIsSoonForgotten() {
    send(1, 0, 5 * S, 50 * MS, ns -> ns);
    arrivals.add(new Arrival(1, 5 * S, -3600 * S));
    send(1, 5 * S + 21 * MS, 10 * S, 50 * MS, ns -> ns);
    assertThat(caught()).isGreaterThan(0.9);
    send(1, 10 * S, 13 * S, 10 * MS, ns -> ns);
    assertThat(caught()).isGreaterThan(0.9);
  }

  @ParameterizedTest
  @ValueSource(longs = {100, 1000, 3000, 10_000, 50_000})
  void randomArrivalsAreSleptThrough(long meanUs) {
    send(1, 0, 5000 * meanUs * US, meanUs * US, ns -> random.nextLong(5000 * meanUs * US));
    caught();
    assertThat(share()).isLessThan(0.001);
  }

  @Test
  void aSenderThatStopsCostsOneWindow() {
    send(1, 0, 5 * S, 50 * MS, ns -> ns);
    caught();
    long beforeNs = spunNs;
    waitUntil(3600 * S);
    assertThat(spunNs - beforeNs).isBetween(1L, MS);
    assertThat(schedule.spinFromNs(nowNs)).isEqualTo(WakeSchedule.NEVER);
  }

  @Test
  void theBudgetHoldsInEverySecondEvenAfterALongRest() {
    waitUntil(3600 * S);
    for (int second = 0; second < 5; second++) {
      long startNs = (3600 + second) * S;
      for (int sensor = 0; sensor < 60; sensor++) {
        send(sensor, startNs + sensor * 160 * US, startNs + S, 10 * MS, ns -> ns);
      }
      long beforeNs = spunNs;
      caught();
      assertThat(spunNs - beforeNs).isBetween(20 * MS, 43 * MS);
    }
  }

  /** As when the sender needs the core that the thread spins on. */
  @Test
  void spinningThatHoldsTheSenderUpIsGivenUp() {
    int heldUp = 0;
    for (long beatNs = 0; beatNs < 100 * S; beatNs += 50 * MS) {
      heldUp += waitUntil(beatNs) ? 1 : 0;
      while (schedule.spinFromNs(nowNs) <= nowNs) {
        nowNs += 10 * US;
      }
      schedule.came(1, nowNs);
    }
    assertThat(heldUp).as("of 2,000").isBetween(1, 50);
  }
}
