package io.refractd.model;

import io.refractd.testing.Needs;
import io.refractd.testing.Orekit;
import io.refractd.testing.Table.Row;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Date;
import java.util.zip.GZIPInputStream;
import org.orekit.bodies.GeodeticPoint;
import org.orekit.data.DataSource;
import org.orekit.models.earth.troposphere.NiellMappingFunctionModel;
import org.orekit.models.earth.weather.GlobalPressureTemperature3;
import org.orekit.models.earth.weather.PressureTemperatureHumidity;
import org.orekit.time.AbsoluteDate;
import org.orekit.utils.TrackingCoordinates;

/**
 * The radio delay as geodesists work it out, with Orekit's GPT3 and Niell, and none of our code.
 */
final class UsualPractice {
  private final NiellMappingFunctionModel niell = new NiellMappingFunctionModel(Orekit.utc());
  private final GlobalPressureTemperature3 gpt3;

  UsualPractice() throws IOException {
    Path grid = Needs.shared("data/weather-model/gpt3_5.grd.gz");
    DataSource.StreamOpener opener = () -> new GZIPInputStream(Files.newInputStream(grid));
    gpt3 = new GlobalPressureTemperature3(new DataSource("GPT3", opener), Orekit.utc());
  }

  /** Askne and Nordius's wet delay from the measured vapour, and Saastamoinen's dry one. */
  double zenithM(Row row) {
    PressureTemperatureHumidity usual = gpt3.getWeatherParameters(place(row), date(row));
    double c = row.get("temperature_c");
    double vapourHpa = row.get("humidity_pct") / 100 * 6.112 * Math.exp(17.62 * c / (243.12 + c));
    return dryM(row)
        + 1e-6 * (16.52 + 377_600 / usual.getTm()) * 29.27 * vapourHpa / (usual.getLambda() + 1);
  }

  double slantM(Row row, double zenithM) {
    TrackingCoordinates toward = new TrackingCoordinates(0, elevationRad(row), 0);
    double[] factors = niell.mappingFactors(toward, place(row), date(row));
    return factors[0] * dryM(row) + factors[1] * (zenithM - dryM(row));
  }

  /** What the row's gradients add, by Chen and Herring's function. */
  double tiltM(Row row) {
    double azimuthRad = Math.toRadians(row.get("azimuth_deg"));
    return (row.get("gradient_north_m") * Math.cos(azimuthRad)
            + row.get("gradient_east_m") * Math.sin(azimuthRad))
        / (Math.sin(elevationRad(row)) * Math.tan(elevationRad(row)) + 0.0032);
  }

  private static double dryM(Row row) {
    double cos = Math.cos(2 * Math.toRadians(row.get("latitude_deg")));
    return 0.0022768
        * row.get("pressure_hpa")
        / (1 - 0.00266 * cos - 0.28e-6 * row.get("height_m"));
  }

  private static double elevationRad(Row row) {
    return Math.toRadians(row.get("true_elevation_deg"));
  }

  private static GeodeticPoint place(Row row) {
    return new GeodeticPoint(
        Math.toRadians(row.get("latitude_deg")),
        Math.toRadians(row.get("longitude_deg")),
        row.get("height_m"));
  }

  private static AbsoluteDate date(Row row) {
    return new AbsoluteDate(Date.from(Instant.parse(row.text("time"))), Orekit.utc());
  }
}
