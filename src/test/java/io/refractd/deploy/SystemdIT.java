package io.refractd.deploy;

import static io.refractd.deploy.Output.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jdi.Bootstrap;
import com.sun.jdi.ThreadReference;
import com.sun.jdi.VirtualMachine;
import com.sun.jdi.connect.AttachingConnector;
import io.refractd.daemon.monitor.StatusReport;
import io.refractd.testing.Needs;
import io.refractd.testing.Program;
import io.refractd.testing.Stations;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The unit, and what the daemon tells systemd, whose socket socat plays. */
class SystemdIT {
  private static final String FED = "WATCHDOG=1";
  private static final double WATCHDOG_S = 0.2;

  @TempDir Path directory;
  private final HttpClient http = HttpClient.newHttpClient();

  @Test
  void systemdAcceptsTheUnitAndRatesItsSandbox() throws Exception {
    Needs.program("systemd-analyze");
    Files.writeString(
        directory.resolve("refractd.service"),
        Files.readString(Path.of("systemd/refractd.service"))
            .replace("/usr/bin/refractd", Program.LAUNCHER));
    // It also reports on the machine's own units, which are not our business.
    assertThat(Output.of(directory, "systemd-analyze", "verify", "./refractd.service"))
        .doesNotContain("refractd");
    String rating =
        Output.of(directory, "systemd-analyze", "security", "--offline=true", "./refractd.service");
    assertThat(Double.parseDouble(Output.await(() -> rating, "exposure level for \\S+ ([\\d.]+)")))
        .isLessThanOrEqualTo(2.0);
  }

  @Test
  void aSocketWithAPathHearsReadyThenTheWatchdogThenStopping() throws Exception {
    String name = directory.resolve("notify").toString();
    try (Program systemd = listen("UNIX-RECV:" + name);
        Program daemon = start(name, "")) {
      awaitReadyOnlyWhenWarm(systemd, daemon);
      daemon.process().destroy();
      assertThat(daemon.exitStatus()).isZero();
      eventually(
          () ->
              assertThat(systemd.out()).containsOnlyOnce("STOPPING=1").containsOnlyOnce("READY=1"));
    }
  }

  @Test
  void anAbstractSocketHearsTheWatchdogOnlyWhileTheCorrectingThreadAdvances() throws Exception {
    String name = directory.resolve("abstract").toString();
    String debuggable = "-agentlib:jdwp=transport=dt_socket,server=y,suspend=n,address=127.0.0.1:0";
    try (Program systemd = listen("ABSTRACT-RECV:" + name);
        Program daemon = start("@" + name, debuggable)) {
      awaitReadyOnlyWhenWarm(systemd, daemon);
      ThreadReference thread =
          attach(Output.await(daemon::out, "address: (\\d+)\\s")).allThreads().stream()
              .filter(any -> any.name().startsWith("refractd-correct"))
              .findFirst()
              .orElseThrow();
      thread.suspend();
      eventually(() -> assertThat(get(daemon, "/healthz")).contains("stalled"));
      String heard = systemd.out();
      double stalledS = uptimeS(daemon);
      eventually(() -> assertThat(uptimeS(daemon)).isGreaterThan(stalledS + 2 * WATCHDOG_S));
      assertThat(systemd.out()).isEqualTo(heard);

      thread.resume();
      eventually(() -> assertThat(systemd.out()).startsWith(heard + FED));
    }
  }

  private void awaitReadyOnlyWhenWarm(Program systemd, Program daemon) throws Exception {
    // Warming up takes many of these polls, so a word that came early would beat the log's.
    Program.waitUntil(() -> !systemd.out().isEmpty() || !daemon.process().isAlive());
    assertThat(daemon.err()).containsPattern("ready, after warming up with [1-9]");
    assertThat(get(daemon, "/healthz")).isEqualTo("ok\n");
    eventually(() -> assertThat(systemd.out()).startsWith("READY=1" + FED.repeat(3)));
  }

  private Program listen(String address) throws Exception {
    Needs.program("socat");
    Program socat = new Program(directory, "socat", "-d", "-d", "-u", address, "STDOUT");
    Program.waitUntil(() -> socat.err().contains("starting data transfer loop"));
    return socat;
  }

  private Program start(String socket, String javaOptions) throws Exception {
    Files.writeString(
        directory.resolve("station.toml"),
        Stations.SITE_AND_SENSORS
            + Stations.input("udp://127.0.0.1:0", "native")
            + Stations.output("tcp://127.0.0.1:0", "native")
            + "[tuning]\nwarm_up_s = 0.5\n[http]\nlisten = \"127.0.0.1:0\"\n");
    // As systemd does, name the process that it started: the launcher must not fork the JVM.
    return new Program(
        directory,
        javaOptions,
        List.of(
            "env",
            "NOTIFY_SOCKET=" + socket,
            "WATCHDOG_USEC=" + Math.round(1e6 * WATCHDOG_S),
            "sh",
            "-c",
            "WATCHDOG_PID=$$ exec \"$0\" run --config station.toml",
            Program.LAUNCHER));
  }

  private static VirtualMachine attach(String port) throws Exception {
    AttachingConnector connector =
        Bootstrap.virtualMachineManager().attachingConnectors().stream()
            .filter(any -> any.name().endsWith("SocketAttach"))
            .findFirst()
            .orElseThrow();
    var arguments = connector.defaultArguments();
    arguments.get("hostname").setValue("127.0.0.1");
    arguments.get("port").setValue(port);
    return connector.attach(arguments);
  }

  private double uptimeS(Program daemon) throws Exception {
    return StatusReport.parse(get(daemon, "/status")).uptimeS();
  }

  private String get(Program daemon, String path) throws Exception {
    URI url = URI.create(Output.await(daemon::err, " metrics (\\S+)")).resolve(path);
    return http.send(HttpRequest.newBuilder(url).build(), HttpResponse.BodyHandlers.ofString())
        .body();
  }
}
