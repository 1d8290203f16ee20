package io.refractd.model;

import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.air.Conditions;
import io.refractd.air.Site;
import io.refractd.air.Weather;
import io.refractd.testing.Needs;
import io.refractd.testing.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The accuracy from surface weather alone, against TU Wien's RADIATE at 14 sites. */
class OutsideTracerTest {
  private record Miss(double elevationDeg, double errorM, double sigmaM) {}

  @Test
  void aRadarIsWithinFortyCentimetresAtFiveDegrees() throws IOException {
    assertThat(rmsM(misses(ModelName.RAY_TRACE, false, true), 5)).isLessThan(0.40);
  }

  @ParameterizedTest
  @ValueSource(doubles = {5, 10})
  void aLaserIsCloserThanMendesPavlis(double elevationDeg) throws IOException {
    double formulaM = rmsM(misses(ModelName.MENDES_PAVLIS, true, true), elevationDeg);
    double tracedM = rmsM(misses(ModelName.RAY_TRACE, true, true), elevationDeg);
    assertThat(formulaM / tracedM).isGreaterThan(1.1);
  }

  @ParameterizedTest
  @CsvSource({"false, true", "true, true", "false, false", "true, false"})
  void twoSigmasHoldMostErrorsButNotAll(boolean laser, boolean withLongitude) throws IOException {
    List<Miss> misses = misses(ModelName.RAY_TRACE, laser, withLongitude);
    assertThat(heldPct(misses)).isBetween(90.0, 99.0);
    assertThat(heldPct(at(misses, 30))).isGreaterThan(90);
  }

  private static double heldPct(List<Miss> misses) {
    long within = misses.stream().filter(m -> Math.abs(m.errorM()) <= 2 * m.sigmaM()).count();
    return 100.0 * within / misses.size();
  }

  private static List<Miss> at(List<Miss> misses, double elevationDeg) {
    return misses.stream().filter(m -> Math.abs(m.elevationDeg() - elevationDeg) < 0.01).toList();
  }

  private static double rmsM(List<Miss> misses, double elevationDeg) {
    return Math.sqrt(
        at(misses, elevationDeg).stream()
            .mapToDouble(miss -> miss.errorM() * miss.errorM())
            .average()
            .orElseThrow());
  }

  private static List<Miss> misses(ModelName model, boolean laser, boolean withLongitude)
      throws IOException {
    Map<Conditions, PreparedModel> prepared = new HashMap<>();
    List<Miss> misses = new ArrayList<>();
    Correction out = new Correction();
    for (Table.Row ray :
        Table.parse(Files.readString(Needs.shared("reference/radiate-rays.csv")))) {
      Conditions air =
          new Conditions(
              new Site(
                  ray.get("latitude_deg"),
                  ray.get("height_m"),
                  withLongitude ? ray.get("longitude_deg") : Double.NaN),
              new Weather(
                  ray.get("pressure_hpa"), ray.get("temperature_c"), ray.get("humidity_pct")),
              ray.get("wavelength_nm"),
              Instant.parse(ray.text("time")));
      if (air.isLaser() == laser) {
        double elevationDeg = ray.get("true_elevation_deg");
        double rangeM = ray.get("true_range_m");
        double azimuthDeg = ray.get("azimuth_deg");
        PreparedModel level = prepared.computeIfAbsent(air, model.model()::prepareForFew);
        level.fromTrue(rangeM, elevationDeg, out);
        AzimuthTerm term = level.azimuthTerm();
        double delayM = out.rangeM() + term.delayM(null, rangeM, azimuthDeg, elevationDeg);
        double sigmaM = term.rangeSigmaM(null, azimuthDeg, elevationDeg + out.elevationDeg(), out);
        misses.add(new Miss(elevationDeg, delayM - ray.get("radiate_delay_m"), sigmaM));
      }
    }
    return misses;
  }
}
