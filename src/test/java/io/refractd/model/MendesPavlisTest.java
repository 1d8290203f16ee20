package io.refractd.model;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.air.Conditions;
import io.refractd.air.Site;
import io.refractd.air.Weather;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.orekit.bodies.GeodeticPoint;
import org.orekit.models.earth.troposphere.MendesPavlisModel;
import org.orekit.models.earth.troposphere.TroposphericModelUtils;
import org.orekit.models.earth.weather.ConstantPressureTemperatureHumidityProvider;
import org.orekit.models.earth.weather.PressureTemperatureHumidity;
import org.orekit.models.earth.weather.water.CIPM2007;
import org.orekit.time.AbsoluteDate;
import org.orekit.utils.TrackingCoordinates;

class MendesPavlisTest {
  private static double delayM(Site site, Weather weather, double nm, double trueDeg) {
    Correction out = new Correction();
    new MendesPavlis().prepare(Conditions.laser(site, weather, nm)).fromTrue(2e6, trueDeg, out);
    return out.rangeM();
  }

  @Test
  void meetsTheIersExamples() {
    Site site = new Site(30.67166667, 2075);
    Weather weather = new Weather(798.4188, 27, 40);
    assertThat(delayM(site, weather, 532, 15) / delayM(site, weather, 532, 90))
        .isCloseTo(3.800243667312344, within(1e-9));
    // 40 % at 27 °C is the example's 14.322 hPa.
    assertThat(delayM(new Site(30.67166667, 2010.344), weather, 532, 90))
        .isCloseTo(1.935225925, within(5e-6));
  }

  @Test
  void agreesWithOrekit() {
    Random random = new Random(4);
    for (int i = 0; i < 200; i++) {
      Site site = new Site(-80 + 160 * random.nextDouble(), 3000 * random.nextDouble());
      Weather weather =
          new Weather(
              700 + 330 * random.nextDouble(),
              -30 + 70 * random.nextDouble(),
              100 * random.nextDouble());
      double nm = 355 + 709 * random.nextDouble();
      double deg = 3 + 87 * random.nextDouble();
      double pascals = 100 * weather.pressureHpa();
      double vapour =
          new CIPM2007()
              .waterVaporPressure(pascals, weather.temperatureK(), weather.humidityPct() / 100);
      MendesPavlisModel peer =
          new MendesPavlisModel(
              new ConstantPressureTemperatureHumidityProvider(
                  new PressureTemperatureHumidity(
                      site.heightM(), pascals, weather.temperatureK(), vapour, NaN, NaN)),
              nm,
              TroposphericModelUtils.NANO_M);
      double expectedM =
          peer.pathDelay(
                  new TrackingCoordinates(0, Math.toRadians(deg), 2e6),
                  new GeodeticPoint(Math.toRadians(site.latitudeDeg()), 0, site.heightM()),
                  new double[0],
                  AbsoluteDate.ARBITRARY_EPOCH)
              .getDelay();
      // Orekit has 2.344e-6 where the IERS routine has 2.346e-6, which shows only low down.
      assertThat(delayM(site, weather, nm, deg))
          .isCloseTo(expectedM, within(deg > 10 ? 1e-6 : 2e-4));
    }
  }
}
