package io.refractd.station;

import static java.lang.Double.NaN;

import io.refractd.air.Site;
import io.refractd.model.Model;
import io.refractd.model.ModelName;
import io.refractd.model.RayTrace;
import io.refractd.model.SingleLayer;
import io.refractd.sample.Sensor;
import io.refractd.sample.track.AnglesAlone;
import io.refractd.support.text.MessageWording;
import io.refractd.support.unit.Quantity;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Reads the {@code [[sensor]]} tables. */
final class SensorSections {
  private static final double DEFAULT_BUDGET_US = 1000;

  /** The middle of what an eye or a camera sees. */
  private static final double VISIBLE_NM = 550;

  private enum Kind {
    RADAR,
    LASER,
    OPTICAL
  }

  private enum Late {
    FLAG,
    DROP
  }

  private final List<Sensor> sensors = new ArrayList<>();
  private final Map<Integer, Integer> idLines = new HashMap<>();
  private final Set<String> names = new HashSet<>();

  private final Map<Integer, Double> ratesHz = new HashMap<>();
  private final List<TomlSection> inputs;
  private final RayTrace tracer;
  private final boolean hasProfile;
  private final @Nullable Site station;
  private final double stationEllipsoidM;

  /** The station's position is null if it has a mistake. */
  SensorSections(
      List<TomlSection> sections,
      List<TomlSection> inputs,
      RayTraceSettings air,
      @Nullable Site station,
      double stationEllipsoidM) {
    this.inputs = inputs;
    this.station = station;
    this.stationEllipsoidM = stationEllipsoidM;
    tracer = air.model();
    hasProfile = !air.profile().isEmpty();
    sections.forEach(this::read);
    RangeLenders.link(sections, sensors, station);
  }

  List<Sensor> all() {
    return List.copyOf(sensors);
  }

  boolean has(int id) {
    return idLines.containsKey(id);
  }

  /** The stated rates of some sensors, or of all if none is named. */
  Map<Integer, Double> ratesHz(Set<Integer> ids) {
    Map<Integer, Double> chosen = new HashMap<>(ratesHz);
    chosen.keySet().removeIf(id -> !ids.isEmpty() && !ids.contains(id));
    return Map.copyOf(chosen);
  }

  /** The ids of the sensors that a list gives, by id or by name; empty if there is no list. */
  Set<Integer> listedIn(TomlSection section, String key) {
    Set<Integer> ids = new TreeSet<>();
    for (Object entry : section.values(key)) {
      sensors.stream()
          .filter(s -> entry.equals(s.name()) || entry.equals((long) s.id()))
          .findFirst()
          .ifPresentOrElse(
              sensor -> ids.add(sensor.id()),
              () ->
                  section.mistake(
                      key,
                      "no [[sensor]] has the id or name "
                          + (entry instanceof String name ? MessageWording.quote(name) : entry)));
    }
    return Collections.unmodifiableSet(ids);
  }

  /** Notes what these sensors, or all if none is named, lack for an output's positions. */
  void requireSurveys(TomlSection output, String key, Set<Integer> ids) {
    for (Sensor sensor : sensors) {
      String lacking =
          station == null || sensor.anglesAlone().isOptical()
              ? ""
              : sensor.instrument().survey().lacking(sensor.siteAt(station));
      if (!lacking.isEmpty() && (ids.isEmpty() || ids.contains(sensor.id()))) {
        output.mistake(
            key,
            "for positions, the sensor %s needs %s; or leave it out with this output's 'sensors'"
                .formatted(MessageWording.quote(sensor.name()), lacking));
      }
    }
  }

  private void read(TomlSection section) {
    Optional<Kind> kind = section.choice("kind", Kind.class);
    boolean optical = kind.equals(Optional.of(Kind.OPTICAL));
    boolean laser = optical || kind.equals(Optional.of(Kind.LASER));
    List<String> required = new ArrayList<>(List.of("id", "name", "kind", "model"));
    List<String> optional =
        new ArrayList<>(
            List.of(
                "budget_us",
                "max_age_ms",
                "late",
                "elevation",
                "constants",
                "frequency_mhz",
                "rate_hz"));
    (laser && !optical ? required : optional).add("wavelength_nm");
    optional.addAll(SensorPlace.KEYS);
    optional.addAll(InstrumentKeys.KEYS);
    optional.addAll(
        List.of("angles_alone", "last_range_max_age_s", "nearest_range_m", RangeLenders.KEY));
    section.expect(required, optional);
    section.onlyFor("wavelength_nm", laser || kind.isEmpty(), "lasers, and this is a radar");
    section.onlyFor(
        "frequency_mhz", !laser, "radars, and this is " + (optical ? "optical" : "a laser"));

    Optional<ModelName> model = section.choice("model", ModelName.class);
    String objection = model.isPresent() && kind.isPresent() ? model.get().objection(laser) : null;
    if (objection != null) {
      section.mistake("model", objection);
    }
    Optional<Integer> id = section.integer("id", 0, 65_535);
    Integer otherLine = id.isPresent() ? idLines.putIfAbsent(id.get(), section.lineOf("id")) : null;
    if (otherLine != null) {
      section.mistake("id", "id " + id.orElse(0) + " is already taken, on line " + otherLine);
    }
    section.number("rate_hz", 0.001, 1e7).ifPresent(hz -> ratesHz.put(id.orElse(0), hz));
    Optional<String> name = section.text("name");
    if (name.isPresent() && !names.add(name.get())) {
      section.mistake("name", "another sensor has the name " + MessageWording.quote(name.get()));
    }
    boolean hasMast =
        inputs.stream()
            .anyMatch(
                input ->
                    input.lists("sensors", name.orElse(""))
                        || input.lists("sensors", (long) id.orElse(-1)));
    Site place = place(section, model, hasMast);
    sensors.add(
        new Sensor(
            id.orElse(0),
            name.orElse(""),
            laser ? section.quantity(Quantity.WAVELENGTH).orElse(VISIBLE_NM) : NaN,
            section.quantity(Quantity.FREQUENCY).orElse(NaN),
            model(section, model.orElse(ModelName.SINGLE_LAYER)),
            section
                .choice("elevation", ElevationKind.class)
                .equals(Optional.of(ElevationKind.GEOMETRIC)),
            Math.round(1000 * section.number("budget_us", 0.001, 4e6).orElse(DEFAULT_BUDGET_US)),
            section
                .number("max_age_ms", 0.001, 86_400_000)
                .map(ms -> Math.round(1e6 * ms))
                .orElse(Sensor.ANY_AGE),
            section.choice("late", Late.class).equals(Optional.of(Late.DROP)),
            place,
            hasMast,
            anglesAlone(section, optical),
            InstrumentKeys.read(section, place == null ? stationEllipsoidM : NaN)));
  }

  private @Nullable Site place(TomlSection section, Optional<ModelName> model, boolean hasMast) {
    if (hasProfile && section.has("height_m") && model.equals(Optional.of(ModelName.RAY_TRACE))) {
      section.mistake(
          "height_m",
          "a profile starts at the station, so it cannot serve a sensor with its own height_m");
    }
    return SensorPlace.read(section, station, hasMast);
  }

  private static AnglesAlone anglesAlone(TomlSection section, boolean optical) {
    AnglesAlone.Choice usual =
        section.has(RangeLenders.KEY)
            ? (optical ? AnglesAlone.Choice.LAST_RANGE_OR_FAR : AnglesAlone.Choice.LAST_RANGE)
            : (optical ? AnglesAlone.Choice.FAR_TARGET : AnglesAlone.Choice.UNCORRECTED);
    Optional<AnglesAlone.Choice> choice = section.choice("angles_alone", AnglesAlone.Choice.class);
    AnglesAlone chosen =
        AnglesAlone.DEFAULT.with(choice.orElse(usual)).with(optical, AnglesAlone.NO_SENSOR);
    if (choice.isEmpty() && section.has("angles_alone")) {
      return chosen;
    }
    section.onlyFor(
        RangeLenders.KEY, chosen.usesLastRange(), "angles_alone = last-range or last-range-or-far");
    if (optical
        && chosen.choice() == AnglesAlone.Choice.LAST_RANGE
        && !section.has(RangeLenders.KEY)) {
      section.mistake("angles_alone", "an optical sensor has no last range without range_from");
    }
    return section.override(chosen, AnglesAlone.KEYS, AnglesAlone::with);
  }

  private Model model(TomlSection section, ModelName name) {
    Optional<TomlSection> table = section.section("constants");
    if (table.isEmpty()) {
      return name == ModelName.RAY_TRACE ? tracer : name.model();
    }
    if (name != ModelName.SINGLE_LAYER) {
      section.mistake("constants", "only single-layer has constants");
    }
    TomlSection given = table.get();
    return new SingleLayer(
        given.override(SingleLayer.Constants.PUBLISHED, given.keys(), SingleLayer.Constants::with));
  }
}
