package io.refractd.tool.simulate;

import io.refractd.client.Subscriber;
import io.refractd.daemon.Daemon;
import io.refractd.sample.Sensor;
import io.refractd.station.Endpoint;
import io.refractd.station.Station;
import io.refractd.station.StationFile;
import io.refractd.station.StationFileException;
import io.refractd.support.log.Log;
import io.refractd.support.unit.Quantity;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** The real daemon between simulated hardware and a subscriber, all on free loopback ports. */
public final class Demo {
  private static final double RATE_HZ = 100;
  private static final long PATIENCE_NS = TimeUnit.SECONDS.toNanos(5);
  private static final List<Quantity> READINGS = List.of(Quantity.PRESSURE, Quantity.VERTICAL_TEC);
  private static final String CALIBRATION =
      """
      [sensor.calibration]
      beacon_delay_us = 2.5
      azimuth_bias_deg = 0.03
      collimation_deg = 0.01
      tilt_north_deg = -0.02
      tilt_east_deg = 0.01
      droop_deg = 0.015
      """;

  private static final String STATION =
      """
      [station]
      name = "demo"
      latitude_deg = 34.58
      longitude_deg = -120.56
      height_m = 110
      ellipsoid_height_m = 74.3

      [[sensor]]
      id = 1
      name = "c-band"
      kind = "radar"
      frequency_mhz = 5600
      model = "ray-trace"
      %1$s

      [[sensor]]
      id = 3
      name = "c-band'"
      kind = "radar"
      frequency_mhz = 5600
      model = "single-layer"
      %1$s

      [[sensor]]
      id = 5
      name = "c-band~"
      kind = "radar"
      frequency_mhz = 5600
      model = "ray-trace"
      noise = { range_m = 2, azimuth_deg = 0.006, elevation_deg = 0.006 }
      %1$s

      [[sensor]]
      id = 2
      name = "ruby"
      kind = "laser"
      wavelength_nm = 694.3
      model = "ray-trace"

      [[sensor]]
      id = 4
      name = "ruby'"
      kind = "laser"
      wavelength_nm = 694.3
      model = "marini-murray"

      [[input]]
      url = "udp://127.0.0.1:0"
      format = "native"

      [[input]]
      url = "tcp://127.0.0.1:0"
      format = "native"

      [[input]]
      url = "tcp://127.0.0.1:0"
      format = "nmea"

      [[input]]
      url = "tcp://127.0.0.1:0"
      format = "csv"
      columns = ["vertical_tec_tecu", "gradient_north_m", "gradient_east_m"]

      [[output]]
      url = "tcp://127.0.0.1:0"
      format = "native"

      [[output]]
      url = "tcp://127.0.0.1:0"
      format = "native"
      sensors = [5]
      position = true

      [journal]
      enabled = false

      [http]
      listen = "127.0.0.1:0"
      """
          .formatted(CALIBRATION);

  private Demo() {}

  /** Makes one flight for each sensor, sped up to fit, and says whether every sample came back. */
  public static boolean run(FlightPlan plan, double seconds, Consumer<String> out)
      throws IOException, StationFileException {
    return run(StationFile.parse("demo", STATION), plan, seconds, out);
  }

  /** Runs the daemon's code once, as briefly as it can, and prints nothing. */
  public static void rehearse() throws IOException, StationFileException {
    Station hurried = StationFile.parse("demo", STATION + "[tuning]\nwarm_up_s = 0.01\n");
    run(hurried, FlightPlan.LAUNCH, 0.02, line -> {});
  }

  private static boolean run(Station station, FlightPlan plan, double seconds, Consumer<String> out)
      throws IOException, StationFileException {
    DemoReport report = new DemoReport(station, plan, (long) Math.ceil(seconds * RATE_HZ), out);
    Sensor noisy = station.sensors().stream().filter(DemoReport::isNoisy).findAny().orElseThrow();
    PositionScore positions = new PositionScore(noisy, station.site());
    out.accept("Starting the daemon and warming its hot path...");
    try (Log log = new Log(line -> {});
        Daemon daemon = Daemon.start(station, log);
        Subscriber subscriber = Subscriber.to(daemon.outputUrls().get(0)).start(report);
        Subscriber navigator = Subscriber.to(daemon.outputUrls().get(1)).start(positions);
        Simulator simulator =
            new Simulator(
                station, inputs(station, daemon), plan, note -> out.accept("  " + note))) {
      out.accept("  corrected frames come from " + daemon.outputUrls().get(0));
      out.accept(
          "  the live page is at "
              + daemon.httpUrl().orElseThrow()
              + "/ (--seconds 120 leaves time to look)");
      simulator.sendWeather(0);
      await(() -> subscriber.isConnected() && navigator.isConnected() && daemon.isUsing(READINGS));
      report.begin(simulator.weatherAt(0), seconds);
      long sent =
          simulator.play(
              RATE_HZ,
              seconds,
              sensor -> plan.trajectory(station.site(), sensor).durationS() / seconds,
              ((Consumer<Simulator.Observation>) report::sent).andThen(positions::sent));
      await(() -> report.count() == sent && positions.count() == sent / station.sensors().size());
      report.end(sent, positions);
      return report.count() == sent;
    }
  }

  private static List<Station.Input> inputs(Station station, Daemon daemon) {
    List<String> urls = daemon.inputUrls();
    List<Station.Input> inputs = station.inputs();
    return IntStream.range(0, urls.size())
        .mapToObj(i -> inputs.get(i).at(Endpoint.parse(urls.get(i))))
        .toList();
  }

  private static void await(BooleanSupplier condition) {
    long startNs = System.nanoTime();
    while (!condition.getAsBoolean() && System.nanoTime() - startNs < PATIENCE_NS) {
      LockSupport.parkNanos(1_000_000);
    }
  }
}
