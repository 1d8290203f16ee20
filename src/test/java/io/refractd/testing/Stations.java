package io.refractd.testing;

import io.refractd.station.Station;
import io.refractd.station.StationFile;
import io.refractd.station.StationFileException;

/** Station files for tests, at the site of Marini and Murray's own example. */
public final class Stations {
  /** The radar's frequency is so high that the ionosphere adds under a millimetre. */
  public static final String SITE_AND_SENSORS =
      """
      [station]
      name = "test"
      latitude_deg = 38.98
      longitude_deg = -76.85
      height_m = 84.99

      [[sensor]]
      id = 1
      name = "c-band"
      kind = "radar"
      frequency_mhz = 300000
      model = "single-layer"
      budget_us = 4000000

      [[sensor]]
      id = 2
      name = "ruby"
      kind = "laser"
      wavelength_nm = 694.3
      model = "marini-murray"
      elevation = "geometric"
      budget_us = 4000000
      """;

  private Stations() {}

  public static String input(String url, String format, String... more) {
    return link("input", url, format, more);
  }

  public static String output(String url, String format, String... more) {
    return link("output", url, format, more);
  }

  /** A test, or a row of the benchmark, has a journal only if it has that table. */
  public static String journalOffUnlessGiven(String station) {
    return station.contains("[journal]") ? station : station + "\n[journal]\nenabled = false\n";
  }

  /** A station whose links are never opened. */
  public static Station idle(String siteAndSensors) {
    try {
      return StationFile.parse(
          "test",
          journalOffUnlessGiven(siteAndSensors)
              + input("udp://127.0.0.1:0", "native")
              + output("tcp://127.0.0.1:0", "native"));
    } catch (StationFileException e) {
      throw new AssertionError(e);
    }
  }

  private static String link(String table, String url, String format, String... more) {
    return "[[%s]]\nurl = \"%s\"\nformat = \"%s\"\n%s\n"
        .formatted(table, url, format, String.join("\n", more));
  }
}
