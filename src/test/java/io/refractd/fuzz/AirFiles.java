package io.refractd.fuzz;

import static io.refractd.fuzz.Refusals.expect;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.refractd.air.AirColumn;
import io.refractd.air.ColumnBlend;
import io.refractd.air.Conditions;
import io.refractd.air.Site;
import io.refractd.air.Sounding;
import io.refractd.air.Weather;
import io.refractd.atmosphere.source.ForecastSeries;
import io.refractd.format.file.forecast.GribListing;
import io.refractd.format.file.forecast.SiteForecast;
import io.refractd.format.file.forecast.WeatherModelFile;
import io.refractd.format.file.ionosphere.IonosphereFile;
import io.refractd.format.file.ionosphere.IonosphereProduct;
import io.refractd.format.file.sounding.BufrListing;
import io.refractd.format.file.sounding.SoundingFiles;
import io.refractd.model.Correction;
import io.refractd.model.RayTrace;
import io.refractd.station.RayTraceSettings;
import java.io.IOException;
import java.util.List;

/** The targets for files that describe the air aloft. */
final class AirFiles {
  private static final Site SITE = new Site(35, 0, 10);
  private static final Weather WEATHER = new Weather(1013, 15, 60);

  private AirFiles() {}

  /** BUFR would start an outside program, so it is left to {@link #bufrListing}. */
  static void sounding(byte[] bytes, Scratch scratch) throws IOException {
    if (!new String(bytes, ISO_8859_1).contains("BUFR")) {
      SoundingFiles.read(scratch.file("sounding", bytes), AirFiles::requireSound, Refusals::remark);
    }
  }

  static void bufrListing(byte[] bytes, Scratch scratch) throws IOException {
    BufrListing.read(scratch.file("listing", bytes), AirFiles::requireSound, Refusals::remark);
  }

  static void ionosphere(byte[] bytes, Scratch scratch) throws IOException {
    IonosphereProduct source = IonosphereFile.read(scratch.file("ionosphere", bytes));
    expect(source.startNs() < source.endNs(), "it ends before it starts", source);
    long middleNs = source.startNs() / 2 + source.endNs() / 2;
    for (long timeNs : new long[] {source.startNs(), middleNs, source.endNs()}) {
      for (double latitudeDeg : new double[] {-90, 0, 35, 90}) {
        for (double longitudeDeg : new double[] {-150, 10}) {
          double tecu = source.content().verticalTecu(timeNs, latitudeDeg, longitudeDeg);
          expect(!(Math.abs(tecu) > 2000), "an impossible electron content", tecu);
        }
      }
    }
  }

  /** GRIB would start an outside program, so only what starts as JSON does is given. */
  static void openMeteo(byte[] bytes, Scratch scratch) throws IOException {
    if (bytes.length > 0 && bytes[0] == '{') {
      WeatherModelFile file = WeatherModelFile.open(scratch.file("forecast", bytes));
      requireSound(file.forecasts(SITE, Refusals::remark));
    }
  }

  /** GRIB itself is read by ecCodes. What we parse is its listing. */
  static void gribListing(byte[] bytes, Scratch scratch) throws IOException {
    requireSound(GribListing.forecasts(scratch.file("listing", bytes), SITE, Refusals::remark));
  }

  static void climate(byte[] bytes, Scratch scratch) throws IOException {
    requireSound(
        RayTraceSettings.of(null, scratch.file("climate", bytes), null, null, false).model(), 10);
  }

  static void profile(byte[] bytes, Scratch scratch) throws IOException {
    requireSound(
        RayTraceSettings.of(null, null, scratch.file("profile", bytes), null, false).model(), 1e4);
  }

  private static void requireSound(List<SiteForecast> forecasts) {
    // The daemon does this on its own threads, where nothing may be thrown.
    try {
      ForecastSeries series = new ForecastSeries(SITE, forecasts);
      for (SiteForecast one : forecasts) {
        for (ForecastSeries.Column air : series.at(one.valid().plusSeconds(1800))) {
          requireRealAir(air.sounding());
          double northM = air.forecast().north().gradientM(Double.NaN);
          expect(Math.abs(northM) < 0.02, "an impossible gradient", northM);
        }
      }
    } catch (RuntimeException e) {
      throw new AssertionError("a forecast that was accepted cannot be used", e);
    }
  }

  private static void requireSound(RayTrace model, double mostM) {
    Correction found = new Correction();
    try {
      model.prepareForFew(Conditions.radar(SITE, WEATHER)).fromApparent(2e6, 30, found);
    } catch (RuntimeException e) {
      throw new AssertionError("an atmosphere that was accepted cannot be used", e);
    }
    if (!found.isOutsideModel() && !found.isDucted() && !Double.isNaN(found.elevationDeg())) {
      double rangeM = found.rangeM();
      expect(rangeM >= 0 && rangeM < mostM, "an impossible correction with no flag", rangeM);
    }
  }

  private static void requireSound(Sounding sounding) {
    Sounding.Origin origin = sounding.origin();
    expect(!(Math.abs(origin.latitudeDeg()) > 90), "an impossible latitude", origin);
    expect(!(Math.abs(origin.longitudeDeg()) > 360), "an impossible longitude", origin);
    expect(!(Math.abs(origin.heightM()) > 10_000), "an impossible height", origin);
    requireRealAir(sounding);
    if (sounding.surface() != null) {
      AirColumn.of(sounding).profile(SITE, Double.NaN);
    }
  }

  /** The dry air over 1013 hPa delays by 2.31 m, and the moistest real air by 0.5 m more. */
  private static void requireRealAir(Sounding column) {
    double delayM =
        ColumnBlend.of(AirColumn.textbook(WEATHER), column)
            .profile(SITE, Double.NaN)
            .zenithDelayM();
    expect(delayM > 2.29 && delayM < 3.3, "a damaged column that passed the screen", delayM);
  }
}
