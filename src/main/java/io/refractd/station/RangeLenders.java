package io.refractd.station;

import io.refractd.air.Site;
import io.refractd.sample.Sensor;
import io.refractd.sample.track.AnglesAlone;
import io.refractd.support.text.MessageWording;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads {@code range_from}, which may name a sensor further down the file. */
final class RangeLenders {
  static final String KEY = "range_from";

  private RangeLenders() {}

  /** Gives each sensor the id of its lender. The sections and the sensors are in the same order. */
  static void link(List<TomlSection> sections, List<Sensor> sensors, @Nullable Site station) {
    for (int i = 0; i < sections.size(); i++) {
      TomlSection section = sections.get(i);
      String wanted = section.nameOrId(KEY).orElse(null);
      Sensor lender =
          wanted == null
              ? null
              : sensors.stream().filter(one -> one.isCalled(wanted)).findFirst().orElse(null);
      if (lender == null) {
        if (wanted != null) {
          section.mistake(KEY, "no [[sensor]] has the id or name " + MessageWording.quote(wanted));
        }
        continue;
      }
      Sensor sensor = sensors.get(i);
      String name = MessageWording.quote(lender.name());
      if (lender.equals(sensor)) {
        section.mistake(
            KEY, "range_from names this sensor itself; its own last range needs only angles_alone");
      } else if (lender.anglesAlone().isOptical()) {
        section.mistake(KEY, name + " is optical, so it has no range to give");
      } else if (sections.get(sensors.indexOf(lender)).has(KEY)) {
        section.mistake(
            KEY,
            name + " has a range_from itself, and ranges are not passed on or round in a circle");
      } else if (station != null
          && Double.isNaN(station.longitudeDeg())
          && sensor.siteAt(station).latitudeDeg() != lender.siteAt(station).latitudeDeg()) {
        section.mistake(
            KEY, "range_from between two places needs their longitude_deg, and that of [station]");
      }
      AnglesAlone own = sensor.anglesAlone();
      sensors.set(
          i,
          sensor.with(
              sensor.wavelengthNm(),
              sensor.frequencyMhz(),
              sensor.site(),
              own.with(own.isOptical(), lender.id())));
    }
  }
}
