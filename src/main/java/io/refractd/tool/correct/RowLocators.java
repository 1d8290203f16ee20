package io.refractd.tool.correct;

import io.refractd.air.Site;
import io.refractd.correction.Locator;
import io.refractd.sample.QuantityValues;
import io.refractd.sample.Sensor;
import io.refractd.sample.Survey;
import io.refractd.support.text.MessageWording;
import io.refractd.support.unit.Quantity;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Finds where each row's sensor was surveyed to be, for its position. A row or an option that moves
 * the sensor must give the new place's ellipsoid height too. It is for one thread.
 */
public final class RowLocators {
  private static final int MOST_SENSORS = 256;
  private static final long PLACE =
      QuantityValues.bits(
          List.of(
              Quantity.LATITUDE,
              Quantity.LONGITUDE,
              Quantity.HEIGHT,
              Quantity.ELLIPSOID_HEIGHT,
              Quantity.WAVELENGTH));

  private record Found(QuantityValues row, Locator locator) {}

  private final CorrectionSettings settings;
  private final Consumer<String> warnings;
  private final Map<String, Found> bySensor = new HashMap<>();

  public RowLocators(CorrectionSettings settings, Consumer<String> warnings) {
    this.settings = settings;
    this.warnings = warnings;
  }

  /**
   * The locator for a row, and the sensor that it names, if any.
   *
   * @throws IllegalArgumentException if something that positions need is not given
   */
  public Locator of(QuantityValues row, String sensor) {
    Found found = bySensor.get(sensor);
    if (found == null || !row.agrees(found.row(), PLACE)) {
      found = new Found(new QuantityValues(), find(row, sensor));
      found.row().copy(row);
      if (bySensor.size() == MOST_SENSORS) {
        bySensor.clear();
      }
      bySensor.put(sensor, found);
    }
    return found.locator();
  }

  private Locator find(QuantityValues row, String name) {
    StationSetup station = settings.station();
    Sensor sensor = settings.sensorFor(name, stated(row, Quantity.WAVELENGTH));
    if (station == null || sensor == null) {
      throw new IllegalArgumentException(
          "a position needs the sensor's noise: give --config, with a [[sensor]] that has it");
    }
    if (sensor.anglesAlone().isOptical()) {
      // Angles alone never give a position, so they need no survey.
      return new Locator(new Site(0, 0, 0), Survey.NONE.at(0));
    }
    Site own = sensor.siteAt(station.site());
    Site site = settings.siteOf(sensor, row);
    Survey survey = sensor.instrument().survey();
    double statedM = stated(row, Quantity.ELLIPSOID_HEIGHT);
    boolean moved = !CorrectionSettings.isSamePlace(site, own);
    if (moved || !Double.isNaN(statedM)) {
      survey =
          survey.at(Double.isNaN(statedM) ? statedM : Quantity.ELLIPSOID_HEIGHT.require(statedM));
    } else if (!Double.isNaN(own.longitudeDeg())) {
      site = own;
    }
    String lacking = survey.lacking(site);
    if (!lacking.isEmpty()) {
      throw new IllegalArgumentException(
          "for positions, the sensor %s needs %s%s"
              .formatted(
                  MessageWording.quote(sensor.name()),
                  lacking,
                  moved && Double.isNaN(statedM)
                      ? "; it is not where the station file puts it, so give that height as a"
                          + " column or an option"
                      : ""));
    }
    Optional.ofNullable(survey.doubt(site)).ifPresent(warnings);
    return new Locator(site, survey);
  }

  private double stated(QuantityValues row, Quantity quantity) {
    return row.get(quantity, settings.given().get(quantity));
  }
}
