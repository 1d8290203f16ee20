package io.refractd.deploy;

import static io.refractd.deploy.Output.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.testing.Frames;
import io.refractd.testing.LiveDaemon;
import io.refractd.testing.Program;
import io.refractd.testing.Stations;
import java.io.InputStream;
import java.net.DatagramSocket;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The live page, in a real browser. */
class PageIT {
  private static final String MARKUP = "<img src=x>";
  private static final String RANGE_CORRECTION =
      "#sensors tr:first-child [data-title^='Range corr']";

  @TempDir static Path directory;
  private static Browser browser;

  @BeforeAll
  static void startBrowser() throws Exception {
    browser = new Browser(directory);
  }

  @AfterAll
  static void stopBrowser() {
    if (browser != null) {
      browser.close();
    }
  }

  @Test
  void followsTheDemoAndSaysWhenItHasGone() throws Exception {
    try (Program demo =
        new Program(
            directory, Program.LAUNCHER, "demo", "--flight", "satellite", "--seconds", "120")) {
      String url = Output.await(demo::out, "live page is at (\\S+) ");
      browser.open(url);
      eventually(() -> assertThat(browser.texts("#sky .now")).hasSize(5));
      assertThat(browser.text("#station")).isEqualTo("demo");
      assertThat(browser.texts("#sensors .name"))
          .containsExactlyInAnyOrder("c-band", "c-band'", "c-band~", "ruby", "ruby'");
      assertThat(browser.text("#weather")).contains("hPa", "s old; stale after 5 min");
      assertThat(browser.text("#latency")).contains("budget 1 ms");
      assertThat(browser.texts("#latency .bar")).isNotEmpty();

      // The radar's target is rising, so there is less and less air in the way.
      double firstM = valueAndSigma(RANGE_CORRECTION)[0];
      assertThat(firstM - 374.74).as("beside the beacon's delay").isBetween(2.0, 120.0);
      eventually(() -> assertThat(valueAndSigma(RANGE_CORRECTION)[0]).isLessThan(firstM));
      for (String line :
          List.of("#sky .track", "#range .track", "#range .sigma", "#bending .track")) {
        assertThat(number("document.querySelector('" + line + "').getTotalLength()"))
            .as(line)
            .isPositive();
      }
      assertThat(
              browser.evaluate("performance.getEntriesByType('resource').map(entry => entry.name)"))
          .isNotEmpty()
          .allSatisfy(name -> assertThat(name.asText()).startsWith(url));
    }
    eventually(() -> assertThat(browser.text("#verdict")).isEqualTo("NO CONTACT"));
    assertThat(browser.text("#detail")).contains("Nothing below is live");
    assertThat(number("+getComputedStyle(document.querySelector('main')).opacity")).isLessThan(0.5);
  }

  @Test
  void showsWhatWasPublishedAndWhetherToTrustIt() throws Exception {
    String station =
        Stations.SITE_AND_SENSORS.replace("c-band", MARKUP).replace("\"test\"", '"' + MARKUP + '"')
            + Stations.input("udp://127.0.0.1:0", "native")
            + Stations.output("tcp://127.0.0.1:0", "native");
    try (LiveDaemon daemon = new LiveDaemon(directory, station)) {
      DatagramSocket radar = daemon.sender(0);
      InputStream frames = daemon.subscribe(0);
      browser.open(daemon.url("metrics", 0).resolve("/").toString());
      awaitWhileTracking(radar, "ALARM", "Corrections are flagged no-weather");
      assertThat(browser.text("#alarms")).contains("no weather yet");
      assertThat(browser.text("#weather")).contains("Assumed, not measured");
      assertThat(browser.texts("#sensors .flag")).containsExactly("no-weather");
      assertThat(browser.texts("#station, #sensors .name, #sky .label"))
          .containsExactly(MARKUP, MARKUP, "ruby", MARKUP);
      assertThat(browser.texts("img")).isEmpty();

      LiveDaemon.send(radar, Frames.weather(1003.4, 21.5, 64));
      awaitWhileTracking(radar, "OK", "Corrections are flowing, unflagged");
      assertThat(browser.texts("#alarms li")).isEmpty();
      assertThat(browser.texts("#weather b")).containsExactly("1003.4", "21.5", "64");
      assertThat(browser.text("#weather"))
          .contains("is in use for pressure, temperature, humidity: the only source");
      Frames.Result frame = Frames.nextResult(frames);
      while (frame.flags() != 0) {
        frame = Frames.nextResult(frames);
      }
      // Each is rounded at the second digit of its sigma.
      assertThat(valueAndSigma(RANGE_CORRECTION))
          .containsExactly(
              new double[] {frame.rangeCorrectionM(), frame.rangeSigmaM()},
              within(0.05 * frame.rangeSigmaM()));
      double[] bending = valueAndSigma("#sensors tr:first-child [data-title^='Elevation corr']");
      assertThat(bending[0])
          .isCloseTo(1000 * frame.elevationCorrectionDeg(), within(0.05 * bending[1]));

      // Azimuth 120 and elevation 30: east-south-east, two thirds of the way to the horizon.
      double east = sky(".now", "cx") - sky("circle.grid", "cx");
      double south = sky(".now", "cy") - sky("circle.grid", "cy");
      assertThat(Math.toDegrees(Math.atan2(east, -south))).isCloseTo(120, within(1e-6));
      assertThat(Math.hypot(east, south) / sky("circle.grid", "r"))
          .isCloseTo(2.0 / 3, within(1e-6));

      // A daemon that hangs refuses no connection; it just never answers.
      String pid = Long.toString(daemon.program().process().pid());
      Output.of(directory, "kill", "-STOP", pid);
      eventually(() -> assertThat(browser.text("#verdict")).isEqualTo("NO CONTACT"));
      Output.of(directory, "kill", "-CONT", pid);
      awaitWhileTracking(radar, "OK", "Corrections are flowing, unflagged");
    }
  }

  private static void awaitWhileTracking(DatagramSocket radar, String verdict, String headline) {
    eventually(
        () -> {
          LiveDaemon.send(radar, Frames.measurement(1, 1, 1e6, 30));
          assertThat(browser.texts("#verdict, #headline")).containsExactly(verdict, headline);
        });
  }

  private static double[] valueAndSigma(String selector) throws Exception {
    String[] parts = browser.text(selector).split(" ± ");
    return new double[] {Double.parseDouble(parts[0]), Double.parseDouble(parts[1])};
  }

  private static double sky(String selector, String attribute) throws Exception {
    return number(
        "+document.querySelector('#sky " + selector + "').getAttribute('" + attribute + "')");
  }

  private static double number(String expression) throws Exception {
    return browser.evaluate(expression).asDouble();
  }
}
