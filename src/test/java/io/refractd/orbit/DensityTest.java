package io.refractd.orbit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.refractd.orbit.DensityTable.Level;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DensityTest {

  @Test
  void kingHelesParabolaIsTheThesiss() {
    assertParabola(DensityTable.KING_HELE, 2.326179, 108.5507, 1388.400);
  }

  /** The thesis prints coefficients that are no fit to its table 1; these are solved separately. */
  @Test
  void theStandardParabolaIsTheLeastSquaresOne() {
    assertParabola(DensityTable.USSA_1962, 3.446406, 159.6948, 1941.836);
  }

  @Test
  void thereIsNoDensityBelowTheVertex() {
    assertThat(DensityTable.KING_HELE.parabola().floorKm()).isCloseTo(122, within(0.5));
    assertThat(DensityTable.KEATING.parabola().floorKm()).isCloseTo(299, within(0.5));
    assertThat(DensityTable.KING_HELE.parabola().kgPerM3(121)).isNaN();
  }

  @Test
  void interpolationIsExponentialBetweenRows() {
    Density density = DensityTable.KING_HELE.interpolated();
    assertThat(density.kgPerM3(300)).isCloseTo(1.1e-11, withinPercentage(1e-9));
    assertThat(density.kgPerM3(350))
        .isCloseTo(Math.sqrt(1.1e-11 * 1.4e-12), withinPercentage(1e-9));
  }

  @Test
  void aParabolaFollowsAnExponentialAtmosphere() {
    DensityTable table =
        new DensityTable(
            Stream.of(400, 200, 300)
                .map(km -> new Level(km, 1e-8 * Math.exp(-km / 50.0)))
                .toList());
    assertThat(table.parabola().kgPerM3(250))
        .isCloseTo(1e-8 * Math.exp(-5), withinPercentage(1e-6));
  }

  @Test
  void twoRowsCanOnlyBeInterpolated() {
    DensityTable table = new DensityTable(List.of(new Level(200, 1e-10), new Level(400, 1e-12)));
    assertThat(table.interpolated().kgPerM3(300)).isCloseTo(1e-11, withinPercentage(1e-9));
    assertThatIllegalArgumentException().isThrownBy(table::parabola).withMessageContaining("three");
  }

  /** The coefficients are for ρ in g/cm³; six figures of them fix a height to 0.05 km. */
  private static void assertParabola(DensityTable table, double a, double b, double c) {
    for (double heightKm : new double[] {200, 300, 400, 500}) {
      double log = Math.log(table.parabola().kgPerM3(heightKm) / 1000);
      assertThat(a * log * log + b * log + c).isCloseTo(heightKm, within(0.05));
    }
  }
}
