package io.refractd.format.file.tdm;

import static io.refractd.support.text.MessageWording.quote;
import static java.lang.Double.NaN;

import io.refractd.format.file.RangeObservation;
import io.refractd.sample.Sample;
import io.refractd.sample.track.AntennaMount;
import io.refractd.support.text.Decimals;
import io.refractd.support.text.MessageWording;
import io.refractd.support.text.TimeScale;
import io.refractd.support.unit.Unit;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a segment's keywords mean for its records. */
final class SegmentMetadata {
  static final String APPLIED = "CORRECTIONS_APPLIED";
  static final String INSTANTANEOUS = "DOPPLER_INSTANTANEOUS";
  static final String INTEGRATED = "DOPPLER_INTEGRATED";

  /** With a smaller modulus, the range of an Earth satellite may have wrapped round. */
  private static final double LEAST_MODULUS_M = 1e8;

  /** A rate averaged over longer than this is too unlike the rate at its epoch to be corrected. */
  private static final double LONGEST_COUNT_S = 10;

  /** A lower frequency than this is a shift or a mixer's output, and not the carrier. */
  private static final double LEAST_CARRIER_HZ = 2e7;

  private static final Map<String, AntennaMount> MOUNTS =
      Map.of("AZEL", AntennaMount.AZ_EL, "XSYE", AntennaMount.X_SOUTH, "XEYN", AntennaMount.X_EAST);

  private static final Map<String, Observable> CONSTANTS =
      Map.of(
          "RANGE",
          Observable.RANGE,
          "ANGLE_1",
          Observable.ANGLES,
          "ANGLE_2",
          Observable.ANGLES,
          "DOPPLER",
          Observable.DOPPLER,
          "RECEIVE",
          Observable.FREQUENCY);

  /** For each INTEGRATION_REF, the fraction of the Doppler count that lies after the time tag. */
  private static final Map<String, Double> COUNT_AFTER =
      Map.of("START", 1.0, "MIDDLE", 0.5, "END", 0.0, "", 0.5);

  /** The bands that mean a laser. A band is free text, and the standard's own example is GREEN. */
  private static final Pattern LIGHT =
      Pattern.compile("GREEN|RED|BLUE|VISIBLE|OPTICAL|LASER|INFRARED|N?IR|UV|[\\d.]+[ _]?NM");

  /**
   * How a data keyword's values are read.
   *
   * @param obstacle why they cannot be used, or null if they can
   * @param bias the calibration that is still to be added, in the keyword's own unit
   * @param unit that unit in one-way metres, metres a second, degrees or Hz
   */
  record Meaning(@Nullable String obstacle, double bias, double unit) {
    /** A record's value in standard units, with its calibration added. It is NaN if unusable. */
    double standard(double value) {
      return obstacle == null ? (value + bias) * unit : NaN;
    }
  }

  private final Map<String, Meaning> meanings = new HashMap<>();
  private final EpochReader epochs;
  private final @Nullable AntennaMount mount;
  private final boolean isRoundTrip;
  private final boolean isDegraded;
  private final boolean isLight;
  private final boolean isTaggedOnTransmit;
  private final double offsetHz;
  private final Map<String, String> keywords;
  private final Set<Observable> corrected = EnumSet.noneOf(Observable.class);
  private final @Nullable TdmRange setting;
  private final List<String> path;
  private final @Nullable TimeScale scale;
  private final boolean stationReceives;
  private final boolean holdsDelays;
  private final Map<Observable, Integer> calibrationStates = new EnumMap<>(Observable.class);

  /** {@code isStation} is given a receiver and a sender, and says if the first is on the ground. */
  SegmentMetadata(
      Map<String, String> keywords,
      Set<Observable> corrected,
      @Nullable TdmRange setting,
      BiPredicate<String, String> isStation) {
    this.keywords = Map.copyOf(keywords);
    this.corrected.addAll(corrected);
    this.setting = setting;
    path = word("PATH").isEmpty() ? List.of() : List.of(word("PATH").split("\\s*,\\s*", -1));
    scale =
        MessageWording.constant(TimeScale.class, word("TIME_SYSTEM").toLowerCase(Locale.ROOT))
            .orElse(null);
    epochs = new EpochReader(Objects.requireNonNullElse(scale, TimeScale.UTC));
    isRoundTrip = path.size() == 3 && path.get(0).equals(path.get(2));
    mount = MOUNTS.get(word("ANGLE_TYPE"));
    isDegraded = word("DATA_QUALITY").equals("DEGRADED");
    isLight =
        LIGHT.matcher(word("TRANSMIT_BAND")).matches()
            || LIGHT.matcher(word("RECEIVE_BAND")).matches();
    isTaggedOnTransmit = word("TIMETAG_REF").equals("TRANSMIT");
    offsetHz = word("FREQ_OFFSET").isEmpty() ? 0 : Decimals.parse(word("FREQ_OFFSET"));
    stationReceives = receives(isStation);

    holdsDelays =
        keywords.keySet().stream()
            .anyMatch(
                key ->
                    key.matches("(TRANSMIT|RECEIVE)_DELAY_\\d") && Decimals.parse(word(key)) != 0);
  }

  /** The participant on the ground, to which the angles and the weather belong. */
  String station() {
    return stationReceives ? receiver() : sender();
  }

  /** Whether a later search for the station finds the same one. */
  boolean agreesWith(BiPredicate<String, String> isStation) {
    return receives(isStation) == stationReceives;
  }

  private boolean receives(BiPredicate<String, String> isStation) {
    return (path.size() != 2 && !isRoundTrip()) || isStation.test(receiver(), sender());
  }

  String target() {
    return stationReceives ? sender() : receiver();
  }

  boolean hasPath() {
    return !path.isEmpty();
  }

  boolean isOneWay() {
    return path.size() == 2;
  }

  boolean isRoundTrip() {
    return isRoundTrip;
  }

  boolean isCorrected(Observable kind) {
    return corrected.contains(kind);
  }

  /** The bits of a {@link Sample}'s state that say how far this kind is calibrated already. */
  int calibrationState(Observable kind) {
    return calibrationStates.computeIfAbsent(kind, this::findCalibration);
  }

  private int findCalibration(Observable kind) {
    boolean isAngles = kind == Observable.ANGLES;
    int calibrated = isAngles ? Sample.ANGLES_ARE_CALIBRATED : Sample.RANGE_IS_CALIBRATED;
    int own = isAngles ? Sample.HAS_OWN_ANGLE_BIASES : Sample.HAS_OWN_RANGE_BIAS;
    boolean hasOwn = constants().anyMatch(key -> key.startsWith(isAngles ? "ANGLE" : "RANGE"));
    return (keywords.containsKey(kind.calibratedComment()) ? calibrated : 0) | (hasOwn ? own : 0);
  }

  /** Whether constants are still to be added, and only to kinds that pass a test. */
  boolean awaitsOnly(Predicate<Observable> test) {
    return word(APPLIED).equals("NO")
        && constants().findAny().isPresent()
        && constants().allMatch(key -> CONSTANTS.containsKey(key) && test.test(CONSTANTS.get(key)));
  }

  /** What follows CORRECTION_ in each such keyword that is not zero. */
  private Stream<String> constants() {
    return keywords.keySet().stream()
        .filter(key -> key.startsWith("CORRECTION_") && Decimals.parse(word(key)) != 0)
        .map(key -> key.substring("CORRECTION_".length()));
  }

  boolean isDegraded() {
    return isDegraded;
  }

  /**
   * Whether the ranges still hold fixed delays of the equipment, which are the analyst's to remove.
   */
  boolean holdsDelays() {
    return holdsDelays;
  }

  /** The mount that the angles describe, or null if they are not measured from the horizon. */
  @Nullable AntennaMount mount() {
    return mount;
  }

  /** Whether the ranges are two-way and {@code --tdm-range} has not said if they are halved. */
  boolean needsSetting() {
    return setting == null && path.size() != 2 && meaning("RANGE").obstacle() == null;
  }

  Meaning meaning(String key) {
    Meaning known = meanings.get(key);
    if (known == null) {
      known = new Meaning(obstacle(key), bias(key), unit(key));
      meanings.put(key, known);
    }
    return known;
  }

  private @Nullable String obstacle(String key) {
    Observable kind = Observable.of(key);
    if (scale == null) {
      return "TIME_SYSTEM " + quote(word("TIME_SYSTEM")) + " is not UTC, TAI, GPS or TT";
    }
    if (kind == null) {
      return null;
    }
    if (Double.isNaN(bias(key))) {
      return biasKey(key) + " needs a number, and CORRECTIONS_APPLIED = YES or NO";
    }
    if (kind == Observable.ANGLES) {
      return mount() == null
          ? "ANGLE_TYPE " + quote(word("ANGLE_TYPE")) + " is not AZEL, XEYN or XSYE"
          : null;
    }
    if (word("MODE").equals("SINGLE_DIFF") || word("RANGE_MODE").equals("ONE_WAY")) {
      return "the ranges are differences between two paths";
    }
    if (path.size() > 3 || (path.size() == 3 && !isRoundTrip())) {
      return "PATH " + quote(word("PATH")) + " is not between one station and one target";
    }
    if (kind == Observable.FREQUENCY) {
      return legs(key) < 1
          ? "PATH does not say how the signal came to that receiver"
          : word("INTEGRATION_INTERVAL").isEmpty() ? null : countObstacle();
    }
    if (kind == Observable.DOPPLER) {
      return key.equals(INTEGRATED) ? countObstacle() : null;
    }
    if (Double.isNaN(rangeUnitM())) {
      return "RANGE_UNITS "
          + quote(word("RANGE_UNITS"))
          + " is not km or s, and the file does not say how long it is";
    }
    double modulusM = Decimals.parse(word("RANGE_MODULUS")) * rangeUnitM();
    return modulusM > 0 && modulusM < LEAST_MODULUS_M
        ? "RANGE_MODULUS leaves the range ambiguous"
        : null;
  }

  /** What an integrated Doppler record is the mean over. */
  RangeObservation.Count count() {
    double seconds = countObstacle() == null ? Decimals.parse(word("INTEGRATION_INTERVAL")) : 0;
    return new RangeObservation.Count(
        seconds, seconds * COUNT_AFTER.getOrDefault(word("INTEGRATION_REF"), 0.0), false);
  }

  /** Whether the segment fails to say if a count is tagged at its start, middle or end. */
  boolean lacksCountTag() {
    return word("INTEGRATION_REF").isEmpty();
  }

  boolean isLight() {
    return isLight;
  }

  private @Nullable String countObstacle() {
    double seconds = Decimals.parse(word("INTEGRATION_INTERVAL"));
    if (!(seconds >= 0 && seconds <= LONGEST_COUNT_S)) {
      return "INTEGRATION_INTERVAL is absent, or over " + Decimals.plain(LONGEST_COUNT_S) + " s";
    }
    return COUNT_AFTER.containsKey(word("INTEGRATION_REF"))
        ? null
        : "INTEGRATION_REF " + quote(word("INTEGRATION_REF")) + " is not START, MIDDLE or END";
  }

  private double unit(String key) {
    Observable kind = Observable.of(key);
    if (kind == Observable.ANGLES || kind == Observable.FREQUENCY) {
      return 1;
    }
    double legs = path.size() == 2 || setting == TdmRange.ONE_WAY ? 1 : setting == null ? NaN : 2;
    return (kind == Observable.RANGE ? rangeUnitM() : 1000) / legs;
  }

  /** What is to be added to each received frequency; NaN if that is unclear. */
  double offsetHz() {
    return offsetHz;
  }

  /** How much a received frequency falls for each m/s of one-way range rate; NaN if unknown. */
  double hertzPerMps(String key, double valueHz) {
    double carrierHz = valueHz + offsetHz;
    return carrierHz >= LEAST_CARRIER_HZ ? legs(key) * carrierHz / Unit.LIGHT_MPS : NaN;
  }

  /** How often the signal crossed the air before the participant that a keyword names got it. */
  private int legs(String key) {
    return key.equals("RECEIVE_FREQ")
        ? path.size() - 1
        : path.lastIndexOf(key.substring(key.length() - 1));
  }

  /** From a record's tag to when the signal was at the target, given the time of one leg. */
  long toTargetNs(long legNs) {

    boolean taggedAtStation =
        (isTaggedOnTransmit && path.size() == 2) ? !stationReceives : stationReceives;
    return !taggedAtStation ? 0 : isTaggedOnTransmit ? legNs : -legNs;
  }

  long taiNs(TdmEntry entry) {
    return epochs.taiNs(entry);
  }

  private double rangeUnitM() {
    return switch (word("RANGE_UNITS")) {
      case "", "KM" -> 1000;
      case "S" -> Unit.LIGHT_MPS;
      default -> NaN;
    };
  }

  /** The constant that is still to be added, in the keyword's own unit; NaN if that is unclear. */
  private double bias(String key) {
    String text = word(biasKey(key));
    double bias = text.isEmpty() || word(APPLIED).equals("YES") ? 0 : Decimals.parse(text);
    return bias == 0 || word(APPLIED).equals("NO") ? bias : NaN;
  }

  private static String biasKey(String key) {
    return key.startsWith("DOPPLER")
        ? "CORRECTION_DOPPLER"
        : key.startsWith("RECEIVE") ? "CORRECTION_RECEIVE" : "CORRECTION_" + key;
  }

  private String receiver() {
    return participant(path.isEmpty() ? "1" : path.get(path.size() - 1));
  }

  private String sender() {
    return participant(path.size() < 2 ? "2" : path.get(path.size() - 2));
  }

  private String participant(String number) {
    return keywords.getOrDefault("PARTICIPANT_" + number, "").replaceAll("^['\"]|['\"]$", "");
  }

  String word(String key) {
    return keywords.getOrDefault(key, "").toUpperCase(Locale.ROOT);
  }
}
