package io.refractd.format.file.forecast;

import io.refractd.air.Site;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;

/** Reads what {@code grib_ls} prints of a file, without running it. */
public final class GribListing {
  private GribListing() {}

  public static List<SiteForecast> forecasts(Path listing, Site site, Consumer<String> notes)
      throws IOException {
    GribReader reader = new GribReader(listing, (file, place) -> EcCodes.parse(file));
    return new WeatherModelFile(listing, reader::read).forecasts(site, notes);
  }
}
