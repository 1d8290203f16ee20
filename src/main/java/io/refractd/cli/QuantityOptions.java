package io.refractd.cli;

import io.refractd.format.csv.ColumnNames;
import io.refractd.sample.QuantityValues;
import io.refractd.support.unit.Quantity;
import java.util.LinkedHashMap;
import java.util.Map;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** An option for each weather and site quantity, in each of the units that its column may have. */
final class QuantityOptions {
  private static final Map<Quantity, String> DESCRIPTIONS =
      Map.ofEntries(
          Map.entry(Quantity.PRESSURE, "Pressure at the instrument, not reduced to sea level."),
          Map.entry(Quantity.TEMPERATURE, "Air temperature."),
          Map.entry(Quantity.HUMIDITY, "Relative humidity."),
          Map.entry(Quantity.DEW_POINT, "Dew point, instead of humidity."),
          Map.entry(Quantity.WET_BULB, "Wet-bulb temperature, instead of humidity."),
          Map.entry(
              Quantity.REFRACTIVITY, "A radar's surface refractivity, instead of all the above."),
          Map.entry(
              Quantity.ZENITH_DELAY, "Total radio delay at the zenith, from a GNSS receiver."),
          Map.entry(Quantity.LATITUDE, "The site's latitude."),
          Map.entry(Quantity.HEIGHT, "The site's height above sea level."),
          Map.entry(
              Quantity.GROUND_HEIGHT,
              "The height of the ground that blocks rays (default: sea level)."),
          Map.entry(Quantity.ELLIPSOID_HEIGHT, "The site's height above WGS 84, for --position."),
          Map.entry(Quantity.WAVELENGTH, "A laser's wavelength; without one, a row is a radar's."),
          Map.entry(Quantity.GRADIENT_NORTH, "The radio delay's gradient toward the north."),
          Map.entry(Quantity.GRADIENT_EAST, "The radio delay's gradient toward the east."),
          Map.entry(Quantity.LONGITUDE, "The site's longitude, east positive."),
          Map.entry(Quantity.FREQUENCY, "A radar's frequency; with one, the ionosphere counts."),
          Map.entry(Quantity.VERTICAL_TEC, "The ionosphere's electron content over the site."));

  private final Map<OptionSpec, ColumnNames.Meaning> options = new LinkedHashMap<>();

  void addTo(CommandSpec command) {
    ColumnNames.all()
        .forEach(
            (name, meaning) -> {
              String description = DESCRIPTIONS.get(meaning.quantity());
              if (description != null) {
                OptionSpec option =
                    OptionSpec.builder("--" + name.replace('_', '-'))
                        .type(Double.class)
                        .paramLabel("N")
                        .description(description)
                        .hidden(!name.equals(meaning.quantity().key()))
                        .build();
                command.addOption(option);
                options.put(option, meaning);
              }
            });
  }

  /**
   * The values that were given.
   *
   * @throws IllegalArgumentException if one is impossible, or given twice
   */
  QuantityValues values() {
    QuantityValues values = new QuantityValues();
    options.forEach(
        (option, meaning) -> {
          Double value = option.getValue();
          Quantity quantity = meaning.quantity();
          if (value != null && values.has(quantity)) {
            throw new IllegalArgumentException(quantity.stem() + " is given twice");
          }
          if (value != null) {
            values.set(quantity, quantity.require(meaning.unit().toStandard(value)));
          }
        });
    return values;
  }
}
