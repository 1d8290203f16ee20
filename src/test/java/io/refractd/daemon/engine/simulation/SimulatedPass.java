package io.refractd.daemon.engine.simulation;

import static java.lang.Double.NaN;

import io.refractd.air.Conditions;
import io.refractd.air.Weather;
import io.refractd.model.Correction;
import io.refractd.model.ModelName;
import io.refractd.model.PreparedModel;
import io.refractd.sample.Sample;
import io.refractd.testing.Frames;
import io.refractd.testing.SimulatedStation;
import io.refractd.testing.Stations;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One seed of the simulation: a station, a pass, faults at random, and a check of each frame.
 *
 * <p>The truth is the sensor's own model, given the real weather and the real motion. So this finds
 * what faults do, and not the models' errors, which are measured against soundings. An error in a
 * measurement is the tracker's own, and is expected to pass through its own frame and no other.
 */
final class SimulatedPass {
  private static final long BUDGET_NS = 5_000_000;
  private static final long MAX_AGE_NS = 500_000_000;

  /** A frame has no sigma for its rate. This stands in for five, besides the range's share. */
  private static final double RATE_LIMIT_MPS = 0.05;

  /** The weather sensors run for this long before the target rises. */
  private static final double LEAD_S = 200;

  private final long seed;
  private final SplittableRandom random;
  private final Tally tally;
  private final double heightM;
  private final ModelName model;
  private final double wavelengthNm;
  private final TrueWeather sky;
  private final TruePass pass;
  private final Tracker tracker;
  private final List<WeatherSensor> masts = new ArrayList<>();
  private final FaultSchedule weatherFaults;
  private final FaultSchedule trackFaults;
  private final Correction correction = new Correction();
  private Weather air;
  private PreparedModel truth;
  private double timeS;
  private String violation;

  SimulatedPass(long seed, Tally tally) {
    this.seed = seed;
    this.tally = tally;
    random = new SplittableRandom(seed);
    heightM = random.nextBoolean() ? random.nextDouble(100) : random.nextDouble(3000);
    boolean laser = random.nextBoolean();
    wavelengthNm = laser ? 532 : NaN;
    ModelName formula = laser ? ModelName.MENDES_PAVLIS : ModelName.SINGLE_LAYER;
    model = random.nextInt(4) == 0 ? ModelName.RAY_TRACE : formula;
    sky = TrueWeather.random(random, heightM);
    pass = TruePass.random(random);
    tracker = new Tracker(pass, random);
    for (int count = random.nextInt(1, 4); masts.size() < count; ) {
      masts.add(new WeatherSensor(masts.size(), count, random));
    }
    List<Fault> ofWeather =
        Stream.of(Fault.values()).filter(Fault::isOfWeather).filter(this::canBeSeen).toList();
    List<Fault> ofTrack = Stream.of(Fault.values()).filter(kind -> !kind.isOfWeather()).toList();
    weatherFaults = new FaultSchedule(random, ofWeather, 45, tally);
    trackFaults = new FaultSchedule(random, ofTrack, 8, tally);
  }

  /** The manual lists the faults of a lone sensor that leave no trace in the inputs. */
  private boolean canBeSeen(Fault fault) {
    return masts.size() > 1
        || (fault != Fault.BIAS && (fault != Fault.SEA_LEVEL_PRESSURE || heightM > 100));
  }

  /** Flies the pass, and gives the first frame that broke the invariant, if any did. */
  Optional<String> fly() {
    long stepNs = random.nextBoolean() ? 100_000_000 : random.nextLong(100_000_000, 1_000_000_000);
    try (SimulatedStation station = new SimulatedStation(stationFile())) {
      station.subscribe(frame -> check(frame, station));
      for (long ns = 0; ns < (LEAD_S + pass.durationS()) * 1e9 && violation == null; ns += stepNs) {
        timeS = ns / 1e9;
        long tagNs = Frames.TIME_NS + ns;
        weatherFaults.advance(timeS, masts.size());
        masts.forEach(mast -> mast.report(timeS, tagNs, sky, weatherFaults, station));
        if (timeS >= LEAD_S) {
          trackFaults.advance(timeS - LEAD_S, 1);
          boolean stepped = trackFaults.strikes(Fault.CLOCK_STEP, 0);
          station.clocks().setWallNs(tagNs + (stepped ? (long) (3600e9 * trackFaults.size()) : 0));
          tracker.report(timeS - LEAD_S, tagNs, trackFaults, station, masts.size() + 1);
        }
        // So that a sample or two meets the table of the weather before.
        if (timeS >= LEAD_S - 1 && random.nextBoolean()) {
          station.buildTables();
        }
        station.pass(stepNs);
      }
    }
    return Optional.ofNullable(violation);
  }

  private String stationFile() {
    return String.format(
            Locale.ROOT,
            """
            [station]
            name = "simulated"
            latitude_deg = 35
            longitude_deg = -120
            height_m = %s
            [[sensor]]
            id = 2
            name = "other"
            kind = "radar"
            model = "single-layer"
            [[sensor]]
            id = 1
            name = "tracker"
            model = "%s"
            budget_us = %d
            late = "%s"
            %s
            """,
            heightM,
            model,
            BUDGET_NS / 1000,
            random.nextBoolean() ? "flag" : "drop",
            Double.isNaN(wavelengthNm)
                ? "kind = \"radar\"\nfrequency_mhz = 300000"
                : "kind = \"laser\"\nwavelength_nm = 532")
        + masts.stream()
            .map(mast -> Stations.input("tcp://127.0.0.1:0", mast.format()))
            .collect(Collectors.joining())
        + Stations.input("tcp://127.0.0.1:0", "csv", "sensor = 2");
  }

  private void check(Sample frame, SimulatedStation station) {
    tally.frames++;
    if (frame.flags() != 0) {
      return;
    }
    tally.unflagged++;
    Tracker.Sample sample = tracker.sample(frame.sample());
    if (!sky.at(timeS).equals(air)) {
      air = sky.at(timeS);
      Conditions conditions = new Conditions(station.site(), air, wavelengthNm);
      truth = model.model().prepare(conditions.at(Instant.EPOCH.plusNanos(Frames.TIME_NS), null));
    }
    require(sample.waitedNs() <= BUDGET_NS, "a wait in ns", sample.waitedNs(), BUDGET_NS);
    truth.fromApparent(sample.rangeM(), sample.elevationDeg(), correction);
    double share = frame.rangeSigmaM() / correction.rangeM();
    double trueDeg = sample.elevationDeg() - correction.elevationDeg();
    within("range", frame.trueRangeM(), sample.rangeM() - correction.rangeM(), frame.rangeSigmaM());
    within(
        "elevation",
        frame.trueElevationDeg(),
        frame.elevationDeg() > 90 ? 180 - trueDeg : trueDeg,
        frame.elevationSigmaDeg());
    if (!Double.isNaN(frame.trueRangeRateMps())) {
      tally.rates++;
      double changeMps = (delayM(sample.passS() + 0.05) - delayM(sample.passS() - 0.05)) / 0.1;
      double errorMps = frame.trueRangeRateMps() - (pass.rangeRateMps(sample.passS()) - changeMps);
      double limitMps = RATE_LIMIT_MPS + 5 * share * Math.abs(changeMps);
      require(Math.abs(errorMps) <= limitMps, "the rate's error", errorMps, limitMps);
    }
  }

  private double delayM(double passS) {
    truth.fromApparent(pass.rangeM(passS), pass.elevationDeg(passS), correction);
    return correction.rangeM();
  }

  private void within(String what, double published, double real, double sigma) {
    double sigmas = published == real ? 0 : Math.abs(published - real) / sigma;
    tally.worstSigmas = Math.max(tally.worstSigmas, sigmas);
    require(sigmas <= 5, "the " + what + "'s error in sigmas", sigmas, 5);
  }

  private void require(boolean holds, String what, double value, double limit) {
    if (!holds && violation == null) {
      violation =
          String.format(
              Locale.ROOT,
              "seed %d at %.1f s and %.1f deg, %s, %d weather sensors: %s is %.3f, over %.3f."
                  + " Weather fault: %s. Tracker fault: %s",
              seed,
              timeS,
              pass.elevationDeg(timeS - LEAD_S),
              model,
              masts.size(),
              what,
              value,
              limit,
              weatherFaults,
              trackFaults);
    }
  }
}
