package io.refractd.atmosphere.surface;

import static java.lang.Double.NaN;

import io.refractd.air.Vapour;
import io.refractd.air.Weather;
import io.refractd.atmosphere.surface.SourceRating.Role;
import io.refractd.sample.QuantityValues;
import io.refractd.sample.weather.OldDelay;
import io.refractd.sample.weather.PressureReduction;
import io.refractd.sample.weather.SensorVote;
import io.refractd.sample.weather.WeatherPolicy;
import io.refractd.support.text.Decimals;
import io.refractd.support.unit.Quantity;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Holds each source's weather, and chooses which source to use for each quantity. */
public final class WeatherSelector {
  /** Each is worked out with the help of those before it. */
  private static final List<Quantity> KINDS =
      List.of(
          Quantity.TEMPERATURE,
          Quantity.HUMIDITY,
          Quantity.PRESSURE,
          Quantity.REFRACTIVITY,
          Quantity.ZENITH_DELAY,
          Quantity.GRADIENT_NORTH,
          Quantity.GRADIENT_EAST,
          Quantity.VERTICAL_TEC);

  /** The pressure changes too little in this time to matter to a zenith delay. */
  private static final long SAME_TIME_NS = TimeUnit.HOURS.toNanos(1);

  /** What was chosen, and how each source fared. */
  public record Choice(SelectedWeather weather, List<SourceRating> standings) {}

  private record Candidate(WeatherSource source, WeatherReading reading, double value) {}

  private final SortedMap<Integer, WeatherSource> sources = new TreeMap<>();
  private SelectedWeather chosen;

  /** The zenith delay in use as it came, and the pressure that was in use then. */
  private @Nullable WeatherReading delay;

  private double delayHpa;

  /**
   * Starts with no sources.
   *
   * @param restored what an earlier run was using; each reading serves until a source replaces it
   */
  public WeatherSelector(WeatherPolicy policy, List<WeatherReading> restored) {
    chosen = new SelectedWeather(restored, policy);
    // The earlier run has carried its delay as far as its last pressure, unless it says otherwise.
    delay = chosen.get(Quantity.ZENITH_DELAY);
    delayHpa = delay != null && delay.concern() == null ? soundHpa() : NaN;
  }

  public WeatherPolicy policy() {
    return chosen.policy();
  }

  /** The same sources under other settings. This selector is left as it is. */
  public WeatherSelector under(WeatherPolicy policy) {
    WeatherSelector next =
        new WeatherSelector(
            policy, stillValid(chosen.readings(), chosen.policy().barometerAboveM(), policy));
    next.sources.putAll(sources);
    next.delay = delay;
    next.delayHpa = hasMoved(chosen.policy().barometerAboveM(), policy) ? NaN : delayHpa;
    return next;
  }

  /** Takes up other settings. A barometer that has moved must report again. */
  public void adopt(WeatherPolicy policy) {
    if (hasMoved(chosen.policy().barometerAboveM(), policy)) {
      sources.values().forEach(WeatherSource::forgetPressure);
      delayHpa = NaN;
    }
    chosen = under(policy).chosen;
  }

  /** Leaves out a pressure that was brought from another height, and would now be wrong. */
  public static List<WeatherReading> stillValid(
      List<WeatherReading> readings, double barometerAboveM, WeatherPolicy policy) {
    boolean moved = hasMoved(barometerAboveM, policy);
    return readings.stream().filter(one -> !moved || one.kind() != Quantity.PRESSURE).toList();
  }

  private static boolean hasMoved(double barometerAboveM, WeatherPolicy policy) {
    return Math.abs(barometerAboveM - policy.barometerAboveM()) > 1e-6;
  }

  /**
   * Takes a reading, which counts from the next {@link #choose} on.
   *
   * @param rank the source's place in the user's list, which settles a vote of two
   */
  public void accept(
      int rank,
      WeatherSource source,
      QuantityValues reading,
      long nowNs,
      ReadingFaultListener objections) {
    sources.put(rank, source);
    source.accept(reading, nowNs, chosen, chosen.policy(), objections);
  }

  /**
   * Chooses afresh.
   *
   * @param tagNowNs the time by the samples' tags; 0 if that is unknown
   */
  public Choice choose(long nowNs, long tagNowNs) {
    List<SourceRating> standings = voteOnAll(nowNs, tagNowNs);
    carryDelay(nowNs, tagNowNs);
    standings.sort(Comparator.comparing(SourceRating::kind));
    return new Choice(chosen, List.copyOf(standings));
  }

  /** Chooses for a file's row or a journal's frame, whose zenith delay has already been carried. */
  public SelectedWeather chooseOnce(long nowNs, long tagNowNs) {
    voteOnAll(nowNs, tagNowNs);
    return chosen;
  }

  private List<SourceRating> voteOnAll(long nowNs, long tagNowNs) {
    List<SourceRating> standings = new ArrayList<>();
    for (Quantity kind : KINDS) {
      List<Candidate> candidates = candidates(kind);
      List<WeatherReading> readings = new ArrayList<>(chosen.readings());
      WeatherReading before = chosen.get(kind);
      if (!candidates.isEmpty()) {
        readings.remove(before);
        readings.add(vote(kind, candidates, nowNs, tagNowNs, standings));
        chosen = new SelectedWeather(readings, chosen.policy());
      } else if (before != null) {
        double value = kind == Quantity.HUMIDITY ? chosen.humidityPct() : before.value();
        standings.add(
            new SourceRating("journal", before, value, Role.IN_USE, "kept over the restart"));
      }
    }
    return standings;
  }

  private double soundHpa() {
    WeatherReading pressure = chosen.get(Quantity.PRESSURE);
    return pressure == null || pressure.suspicion() != null ? NaN : pressure.value();
  }

  /** Until the next zenith delay comes, the last one follows a sound barometer. */
  private void carryDelay(long nowNs, long tagNowNs) {
    WeatherReading used = chosen.get(Quantity.ZENITH_DELAY);
    WeatherReading pressure = chosen.get(Quantity.PRESSURE);
    if (used == null) {
      return;
    }
    double hpa = soundHpa();
    if (delay == null || delay.arrivedNs() != used.arrivedNs() || delay.tagNs() != used.tagNs()) {
      delay = used;
      delayHpa = NaN;
    }
    if (Double.isNaN(delayHpa)
        && pressure != null
        && pressure.ageNs(used.arrivedNs(), used.tagNs()) < SAME_TIME_NS
        && pressure.arrivedNs() - used.arrivedNs() < SAME_TIME_NS) {
      delayHpa = hpa;
    }
    List<WeatherReading> readings = new ArrayList<>(chosen.readings());
    readings.set(
        readings.indexOf(used),
        used.withValue(OldDelay.carriedM(delay.value(), delayHpa, hpa))
            .suspected(
                Double.isNaN(delayHpa + hpa)
                    ? OldDelay.ofUnknownPressure(used.ageNs(nowNs, tagNowNs))
                    : null));
    chosen = new SelectedWeather(readings, chosen.policy());
  }

  private List<Candidate> candidates(Quantity kind) {
    List<Candidate> candidates = new ArrayList<>();
    for (WeatherSource source : sources.values()) {
      WeatherReading reading = source.latest(kind, chosen.policy());
      if (reading == null) {
        continue;
      }
      if (kind == Quantity.PRESSURE) {
        reading = reading.withValue(atInstrumentHpa(reading.value(), source.isPressureReduced()));
      }
      double value =
          kind == Quantity.HUMIDITY
              ? Math.min(
                  100,
                  SelectedWeather.humidityPct(reading, chosen.pressureHpa(), chosen.temperatureC()))
              : reading.value();
      if (kind != Quantity.PRESSURE || !kind.isImpossible(value)) {
        candidates.add(new Candidate(source, reading, value));
      }
    }
    return candidates;
  }

  private double atInstrumentHpa(double readHpa, boolean reduced) {
    Weather air = new Weather(readHpa, chosen.temperatureC(), Math.max(0, chosen.humidityPct()));
    return PressureReduction.atInstrumentHpa(
        readHpa, reduced, air.temperatureC(), Vapour.pressureHpa(air), chosen.policy());
  }

  private WeatherReading vote(
      Quantity kind, List<Candidate> all, long nowNs, long tagNowNs, List<SourceRating> standings) {
    WeatherPolicy policy = chosen.policy();
    // The newest reading stands in for the samples' clock, if that is unknown or finds none fresh.
    long tagNs =
        tagNowNs != 0 && !fresh(all, nowNs, tagNowNs).isEmpty()
            ? tagNowNs
            : all.stream().mapToLong(one -> one.reading().tagNs()).max().orElse(0);
    List<Candidate> fresh = fresh(all, nowNs, tagNs);
    List<Candidate> voters =
        fresh.isEmpty()
            ? all.stream()
                .min(Comparator.comparingLong(one -> one.reading().ageNs(nowNs, tagNs)))
                .stream()
                .toList()
            : fresh;
    SensorVote vote =
        SensorVote.among(kind, voters.stream().mapToDouble(Candidate::value).toArray(), policy);
    Candidate winner = voters.get(vote.chosen());
    WeatherReading used = winner.reading().suspected(vote.suspicion());
    for (Candidate one : all) {
      standings.add(
          one.equals(winner)
              ? new SourceRating(
                  one.source().name(),
                  used,
                  one.value(),
                  Role.IN_USE,
                  why(all.size(), fresh.size()))
              : loser(one, winner, fresh.contains(one)));
    }
    return used;
  }

  private List<Candidate> fresh(List<Candidate> all, long nowNs, long tagNs) {
    long maxAgeNs = chosen.policy().maxAgeNs();
    return all.stream().filter(one -> one.reading().ageNs(nowNs, tagNs) <= maxAgeNs).toList();
  }

  private SourceRating loser(Candidate one, Candidate winner, boolean fresh) {
    if (!fresh) {
      return new SourceRating(
          one.source().name(), one.reading(), one.value(), Role.STALE, "it is stale");
    }
    boolean agrees =
        SensorVote.agree(one.reading().kind(), one.value(), winner.value(), chosen.policy());
    return new SourceRating(
        one.source().name(),
        one.reading(),
        one.value(),
        agrees ? Role.AGREES : Role.DISAGREES,
        (agrees ? "it agrees, within " : "it disagrees, by ")
            + Decimals.plain(Math.round(1e5 * Math.abs(one.value() - winner.value())) / 1e5));
  }

  private static String why(int sources, int fresh) {
    return switch (fresh) {
      case 0 -> sources == 1 ? "the only source" : "the least stale";
      case 1 -> sources == 1 ? "the only source" : "the only fresh source";
      case 2 -> "the first of two in the station file";
      default -> "the median of " + fresh;
    };
  }
}
