package io.refractd.atmosphere.surface;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.air.Weather;
import io.refractd.model.ModelName;
import io.refractd.sample.QuantityValues;
import io.refractd.sample.weather.WeatherPolicy;
import io.refractd.support.unit.Quantity;
import io.refractd.testing.Stations;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WeatherSelectorTest implements ReadingFaultListener {
  private static final long SECOND_NS = 1_000_000_000;

  private final List<String> refusals = new ArrayList<>();
  private final List<String> doubts = new ArrayList<>();
  private WeatherSelector state = state("");
  private WeatherSource source = new WeatherSource("mast", false);
  private long nowNs;

  private static WeatherSelector state(String keys) {
    return new WeatherSelector(
        Stations.idle(Stations.SITE_AND_SENSORS + "[weather]\n" + keys + "\n").weather(),
        List.of());
  }

  @Override
  public void refused(Quantity quantity, String cause) {
    refusals.add(cause);
  }

  @Override
  public void doubted(String cause) {
    doubts.add(cause);
  }

  /** The weather in force after a reading that comes ten seconds after the last. */
  private Weather after(double hpa, double celsius, double pct) {
    nowNs += 10 * SECOND_NS;
    state.accept(
        0,
        source,
        new QuantityValues()
            .set(Quantity.PRESSURE, hpa)
            .set(Quantity.TEMPERATURE, celsius)
            .set(Quantity.HUMIDITY, pct),
        nowNs,
        this);
    return chosen().surface(ModelName.MARINI_MURRAY.model(), true, nowNs, 0).weather();
  }

  private SelectedWeather chosen() {
    return state.choose(nowNs, 0).weather().checked(nowNs, 0);
  }

  private List<Double> pressuresAfter(double... readingsHpa) {
    return Arrays.stream(readingsHpa).mapToObj(hpa -> after(hpa, 20, 50).pressureHpa()).toList();
  }

  @Test
  void aSpikeIsRefusedAndALastingStepFollowed() {
    assertThat(pressuresAfter(1013.2, 913.2, 1013.3)).containsExactly(1013.2, 1013.2, 1013.3);
    assertThat(refusals).singleElement().asString().contains("spike", "913.2");
    assertThat(pressuresAfter(980, 980.1, 980.2, 980.3))
        .containsExactly(1013.3, 1013.3, 980.2, 980.3);
    assertThat(doubts).singleElement().asString().contains("followed");
  }

  @Test
  void spikesThatDisagreeAreNoStepAndCostOnlyTheirOwnQuantity() {
    assertThat(pressuresAfter(1013, 913, 1113, 913, 1113)).containsOnly(1013.0);
    assertThat(after(1012, -20, 51)).isEqualTo(new Weather(1012, 20, 51));
  }

  @Test
  void afterALongSilenceOrIfAskedAnyStepIsTaken() {
    after(1013, 20, 50);
    nowNs += 86_400 * SECOND_NS;
    assertThat(after(970, -5, 100)).isEqualTo(new Weather(970, -5, 100));
    state = state("spikes = \"accept\"");
    assertThat(pressuresAfter(1013, 950)).containsExactly(1013.0, 950.0);
  }

  @Test
  void aMountainsPressurePassesAndOneReducedToSeaLevelIsDoubted() {
    WeatherPolicy mountain =
        Stations.idle(Stations.SITE_AND_SENSORS.replace("84.99", "3059")).weather();
    state = new WeatherSelector(mountain, List.of());
    source = new WeatherSource("mast", false);
    assertThat(pressuresAfter(711)).containsExactly(711.0);
    assertThat(chosen().doubts()).isEmpty();
    state = new WeatherSelector(mountain, List.of());
    source = new WeatherSource("mast", false);
    pressuresAfter(1013, 1013);
    assertThat(chosen().doubts()).singleElement().asString().contains("sea level");
    assertThat(refusals).isEmpty();
  }

  @Test
  void humidityJustOverAHundredIsAHundred() {
    assertThat(after(1002.3, 4, 101.8)).isEqualTo(new Weather(1002.3, 4, 100));
    assertThat(after(1002.4, 4.1, 140)).isEqualTo(new Weather(1002.4, 4.1, 100));
    assertThat(refusals).singleElement().asString().contains("humidity_pct 140");
  }

  @Test
  void aStuckSensorIsWarnedOfUntilItMovesButFogIsNot() {
    IntStream.range(0, 7).forEach(i -> after(1002.3, 4, 100));
    assertThat(chosen().doubts()).isEmpty();
    assertThat(doubts).isEmpty();
    IntStream.range(0, 6 * 360).forEach(i -> after(1002.3, 4, 100));
    assertThat(chosen().doubts())
        .as("no fog stills all three")
        .hasSize(3)
        .allMatch(text -> text.contains("over 4 h") && text.contains("stuck"));
    after(1002.3, 4.1, 100);
    assertThat(chosen().doubts()).singleElement().asString().startsWith("pressure_hpa");
  }

  @Test
  void pressureIsBroughtToTheInstrumentsHeightOnce() {
    state = state("barometer_height_m = 74.99");
    double reducedHpa = after(1013.25, 20, 50).pressureHpa();
    assertThat(reducedHpa).isCloseTo(1012.07, within(0.005));
    state = new WeatherSelector(chosen().policy(), chosen().readings());
    source = new WeatherSource("mast", false);
    assertThat(after(NaN, 20, 50).pressureHpa()).isEqualTo(reducedHpa);
  }
}
