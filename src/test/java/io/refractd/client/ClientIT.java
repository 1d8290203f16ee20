package io.refractd.client;

import static io.refractd.client.PairScript.corrected;
import static io.refractd.client.PairScript.usual;
import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.testing.Frames;
import io.refractd.testing.Program;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The manual's programs, run with no JVM flag, and with no library beside refractd's own jar. */
@Timeout(60)
class ClientIT {
  @TempDir static Path directory;

  @BeforeAll
  static void compileTheManualsPrograms() throws IOException {
    Path jar = Files.copy(Path.of("target/refractd.jar"), directory.resolve("refractd.jar"));
    List<String> arguments = new ArrayList<>(List.of("-Werror", "-cp", jar.toString()));
    Pattern program = Pattern.compile("(?s)```java\n(.*?public class (\\w+).*?)```");
    for (MatchResult found :
        program.matcher(Files.readString(Path.of("docs/client.md"))).results().toList()) {
      Path source = directory.resolve(found.group(2) + ".java");
      arguments.add(Files.writeString(source, found.group(1)).toString());
    }
    assertThat(Files.readAllLines(directory.resolve("Navigator.java"))).hasSize(10);
    String[] all = arguments.toArray(String[]::new);
    assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, all)).isZero();
  }

  private static Program run(String name, ServerSocket... daemons) throws IOException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    List<String> command =
        new ArrayList<>(List.of(java, "-cp", "refractd.jar" + File.pathSeparator + ".", name));
    for (ServerSocket daemon : daemons) {
      command.add("tcp://127.0.0.1:" + daemon.getLocalPort());
    }
    return new Program(directory, "", command);
  }

  private static ServerSocket listen() throws IOException {
    ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
    server.setSoTimeout(30_000);
    return server;
  }

  @Test
  void theSubscriberMergesAPairThroughDamageAndGaps() throws Exception {
    try (ServerSocket a = listen();
        ServerSocket b = listen();
        Program navigator = run("Navigator", a, b);
        Socket first = a.accept();
        Socket second = b.accept()) {
      byte[] noise = Frames.join(new byte[20], Frames.weather(1003, 15, 50));
      byte[] afterGap = corrected(usual(3), 3, 8, 5, 2);
      first.getOutputStream().write(Frames.join(corrected(usual(1), 1, 8, 5, 0), noise, afterGap));
      Program.waitUntil(() -> navigator.out().lines().count() == 2 || !navigator.err().isEmpty());
      second
          .getOutputStream()
          .write(Frames.join(corrected(usual(1), 7, 9, 9, 0), corrected(usual(2), 8, 9, 5, 0)));
      Program.waitUntil(() -> navigator.out().lines().count() == 3 || !navigator.err().isEmpty());
      assertThat(navigator.err()).isEmpty();
      assertThat(navigator.out().lines())
          .containsExactly("1 999996.0 19.9", "flagged: 1 999998.0 19.9", "1 999997.0 19.9");
    }
  }

  @Test
  void theSenderSendsWeatherAndASample() throws Exception {
    try (ServerSocket daemon = listen();
        Program radar = run("Radar", daemon);
        Socket input = daemon.accept()) {
      assertThat(radar.exitStatus()).as(radar.err()).isZero();
      InputStream in = input.getInputStream();
      assertThat(Frames.next(in).getDouble(16)).isEqualTo(1003);
      assertThat(Frames.next(in).getDouble(24)).isEqualTo(2e6);
    }
  }
}
