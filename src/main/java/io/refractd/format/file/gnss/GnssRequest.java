package io.refractd.format.file.gnss;

import io.refractd.support.math.Place;

/**
 * Which station of a GNSS file is wanted, and for a radar at what place. What is unknown is NaN.
 *
 * @param station its name, or the first four characters of that; empty if the file has only one
 * @param heightM above sea level
 */
public record GnssRequest(String station, double latitudeDeg, double longitudeDeg, double heightM) {
  public Place place() {
    return new Place(latitudeDeg, longitudeDeg);
  }

  boolean names(String name) {
    return name.equalsIgnoreCase(station)
        || (Math.min(name.length(), station.length()) == 4
            && name.regionMatches(true, 0, station, 0, 4));
  }
}
