package io.refractd.tool.calibrate;

import io.refractd.orbit.Ephemeris;
import io.refractd.sample.Calibration.Term;
import io.refractd.sample.Instrument;
import io.refractd.tool.correct.Comparison;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gathers a sensor's comparisons with the truth, and fits the terms that they can tell. */
public final class Calibrator implements Consumer<Comparison> {
  /** The range bias, and the mount's seven. */
  public static final Set<Term> USUAL_TERMS =
      Set.copyOf(EnumSet.complementOf(EnumSet.of(Term.BEACON_DELAY_US, Term.TIME_BIAS_S)));

  /**
   * Beyond this many, samples are thinned evenly. What a pass shares limits the fit long before.
   */
  private static final int MOST_SAMPLES = 16_384;

  /** More passes than this share their errors with their neighbours. */
  private static final int MOST_PASSES = 24;

  private static final long PASS_GAP_NS = TimeUnit.MINUTES.toNanos(10);

  /** Of terms that the data cannot tell apart, the first here is held. */
  private static final List<Term> HELD_FIRST =
      List.of(
          Term.BEACON_DELAY_US,
          Term.TIME_BIAS_S,
          Term.NONORTHOGONALITY_DEG,
          Term.COLLIMATION_DEG,
          Term.DROOP_DEG,
          Term.TILT_EAST_DEG,
          Term.TILT_NORTH_DEG,
          Term.ELEVATION_BIAS_DEG,
          Term.AZIMUTH_BIAS_DEG,
          Term.RANGE_BIAS_M);

  private final Instrument present;
  private final List<Comparison> samples = new ArrayList<>();
  private long offered;
  private long stride = 1;
  private int passes;

  public Calibrator(Instrument present) {
    this.present = present;
  }

  @Override
  public void accept(Comparison sample) {
    if (samples.size() == MOST_SAMPLES) {
      List<Comparison> half =
          IntStream.range(0, MOST_SAMPLES / 2).mapToObj(i -> samples.get(2 * i)).toList();
      samples.clear();
      samples.addAll(half);
      stride *= 2;
    }
    if (offered++ % stride == 0) {
      samples.add(sample);
    }
  }

  /**
   * Fits the wanted terms.
   *
   * @throws IllegalArgumentException if the data tell none of them
   */
  public CalibrationReport fit(Set<Term> wanted) {
    // A file that is given twice is no more evidence. Rows with no time may well repeat each other.
    Set<List<Object>> seen = new HashSet<>();
    List<Comparison> all =
        samples.stream()
            .filter(one -> one.timeNs() == 0 || seen.add(List.of(one.timeNs(), one.measured())))
            .sorted(Comparator.comparingLong(Comparison::timeNs))
            .toList();
    if (all.isEmpty()) {
      throw new IllegalArgumentException("no measurement could be compared with the truth");
    }
    Ephemeris.Tag tag = Ephemeris.Tag.RECEIVE;
    RobustFit fit = fit(all, wanted, tag);
    boolean isTagSought = !all.stream().allMatch(Comparison::isTagKnown);
    for (Ephemeris.Tag other :
        isTagSought
            ? List.of(Ephemeris.Tag.BOUNCE, Ephemeris.Tag.TRANSMIT)
            : List.<Ephemeris.Tag>of()) {
      RobustFit next = fit(all, wanted, other);
      if (next.beats(fit)) {
        tag = other;
        fit = next;
      }
    }
    Set<Term> free = EnumSet.copyOf(wanted);
    Map<Term, List<Term>> held = new EnumMap<>(Term.class);
    RobustFit whole = fit;
    for (Term unknown = unknown(fit, free); unknown != null; unknown = unknown(fit, free)) {
      free.remove(unknown);
      held.put(unknown, List.of());
      fit = fit(all, free, tag);
    }
    if (free.isEmpty()) {
      throw new IllegalArgumentException("these data tell none of the terms");
    }
    held.replaceAll(
        (term, unused) ->
            free.stream().filter(other -> Math.abs(whole.correlation(term, other)) > 0.2).toList());
    return new CalibrationReport(
        present,
        fit,
        free,
        held,
        offered,
        passes,
        isTagSought ? tag : null,
        lateS(all, free, tag, fit));
  }

  /** The time bias that the data plainly show although it is not fitted, or else 0. */
  private double lateS(List<Comparison> all, Set<Term> free, Ephemeris.Tag tag, RobustFit without) {
    Set<Term> more = EnumSet.copyOf(free);
    if (!more.add(Term.TIME_BIAS_S) || all.size() < 30) {
      return 0;
    }
    RobustFit with = fit(all, more, tag);
    return with.beats(without) ? with.change(Term.TIME_BIAS_S) : 0;
  }

  private static @Nullable Term unknown(RobustFit fit, Set<Term> free) {
    return HELD_FIRST.stream()
        .filter(term -> free.contains(term) && !(fit.sigma(term) <= RobustFit.usualSize(term)))
        .findFirst()
        .orElse(null);
  }

  private RobustFit fit(List<Comparison> all, Set<Term> free, Ephemeris.Tag tag) {
    int[] pass = new int[all.size()];
    for (int i = 1; i < pass.length; i++) {
      pass[i] = pass[i - 1] + (all.get(i).timeNs() - all.get(i - 1).timeNs() > PASS_GAP_NS ? 1 : 0);
    }
    passes = pass[pass.length - 1] + 1;
    int groups = Math.min(passes, MOST_PASSES);
    List<RobustFit.Series> series = new ArrayList<>();
    for (Channel channel : Channel.values()) {
      List<Equation> equations =
          IntStream.range(0, pass.length)
              .mapToObj(
                  i ->
                      Equation.of(
                          channel,
                          all.get(i),
                          pass[i] * groups / passes,
                          present.calibration(),
                          tag))
              .filter(Objects::nonNull)
              .toList();
      if (!equations.isEmpty()) {
        series.add(new RobustFit.Series(channel, equations));
      }
    }
    return new RobustFit(series, free, groups, present.survey().noise());
  }
}
