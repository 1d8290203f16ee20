package io.refractd.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.refractd.testing.Certificates;
import io.refractd.testing.Frames;
import io.refractd.testing.Load;
import io.refractd.testing.Released;
import io.refractd.testing.Run;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Released command lines, columns and station files still work, as seen from outside. */
class ReleasedCommandsTest {
  private static final String AIR =
      "--latitude-deg 35 --height-m 0 --pressure-hpa 1013 --temperature-c 25 --humidity-pct 80";
  private static final Map<String, String> LEAST_STATION =
      Map.of(
          "station", "{ name = 'a', latitude_deg = 35, height_m = 0 }",
          "sensor", "[{ id = 1, name = 'a', kind = 'radar', model = 'atlas' }]",
          "input", "[{ url = 'udp://127.0.0.1:0', format = 'native' }]",
          "output", "[{ url = 'tcp://127.0.0.1:0', format = 'native' }]",
          "journal", "{ directory = 'journal' }");

  @TempDir Path directory;

  @Test
  void commandsAndOptions() throws IOException {
    Set<String> found = new HashSet<>();
    List<String> commands = new ArrayList<>(List.of(""));
    commands.addAll(matches("(?m)^  ([a-z][\\w-]*)  ", Run.of("", "--help").out()));
    for (String command : commands) {
      String help = Run.of("", command + " --help").out();
      String name = ("refractd " + command).strip();
      found.add(name);
      for (String option : matches("(?m)(?:^ {2,6}|\\G, )(--?[\\w-]+=?)", help)) {
        found.add(name + " " + option);
      }
    }
    // The help leaves out some options, such as those in other units.
    for (String line : Released.lines("names/options.txt")) {
      if (line.endsWith("=") && !found.contains(line)) {
        Run run = Run.of("", line.substring("refractd ".length(), line.length() - 1));
        if (run.err().contains("Missing required parameter for option")) {
          found.add(line);
        }
      }
    }
    Released.assertKept("options.txt", found);
  }

  @Test
  void commandLinesAndTheColumnsThatTheyWrite() throws IOException {
    List<String> found = new ArrayList<>();
    Path written = directory.resolve("written");
    for (String line : Released.lines("command-lines.txt")) {
      String[] parts = line.split(" => ");
      String table = parts[0].matches("\\S+: .*") ? parts[0].split(": ")[0] : "";
      Run run = run(parts[0].replaceFirst("^\\S+: ", "").replace("$OUT", written.toString()));
      assertThat(run.status()).as("%s%n%s", line, run.err()).isZero();
      String out = line.contains("$OUT") ? Files.readString(written) : run.out();
      if (parts.length > 1) {
        assertThat(out).as(line).contains(parts[1].split(" "));
      }
      if (!table.isEmpty()) {
        found.addAll(Released.columns(table, out.lines().findFirst().orElse("")));
      }
    }
    Released.assertKept("columns-written.txt", found);
  }

  /** A column that is not known is passed through, so only a known one can spoil its row. */
  @Test
  void columnsThatAreRead() throws IOException {
    String command = "correct - --model atlas " + AIR;
    String rows = "range_m,elevation_deg,%s\n900000,20,x\n";
    assertThat(Run.of(rows.formatted("remark"), command).status()).isZero();
    List<String> passedThrough = new ArrayList<>();
    for (String column : Released.lines("columns-read.txt")) {
      if (Run.of(rows.formatted(column), command).status() == 0) {
        passedThrough.add(column);
      }
    }
    assertThat(passedThrough).as("released columns that are no longer read").isEmpty();
  }

  @Test
  void stationFiles() throws IOException {
    checkStations("station-files.txt");
  }

  @Test
  void stationFilesWithTls() throws Exception {
    Certificates.make(directory);
    checkStations("station-files-tls.txt");
  }

  @Test
  void theNamesOfFlagBitsAndModelCodes() throws Exception {
    List<String> found = new ArrayList<>();
    List<String> lines = watch("json");
    for (int i = 0; i < lines.size(); i++) {
      JsonNode frame = new ObjectMapper().readTree(lines.get(i));
      for (JsonNode flag : frame.path("flags")) {
        found.add("flag bit " + i + " " + flag.asText());
      }
      if (frame.path("model").asText().matches("[a-z].*")) {
        found.add("model code " + (i + 1) + " " + frame.path("model").asText());
      }
    }
    Released.assertKept("codes.txt", found);
  }

  @Test
  void theColumnsOfWatch() throws IOException {
    List<String> found = new ArrayList<>(Released.columns("csv", watch("csv").get(0)));
    found.addAll(Released.columns("table", watch("table").get(0).strip().replaceAll(" +", ",")));
    Released.assertKept("columns-watched.txt", found);
  }

  private static List<String> watch(String format) throws IOException {
    try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      CompletableFuture<Socket> served = Load.inBackground(() -> serveEachBitAndCode(server));
      String url = "tcp://127.0.0.1:" + server.getLocalPort();
      Run run = Run.of("", "watch " + url + " --count 16 --seconds 60 --format " + format);
      assertThat(run.status()).as(run.err()).isZero();
      served.join().close();
      return run.out().lines().toList();
    }
  }

  private static Socket serveEachBitAndCode(ServerSocket server) throws IOException {
    Socket socket = server.accept();
    for (int i = 0; i < 16; i++) {
      ByteBuffer block = ByteBuffer.allocate(120).order(ByteOrder.LITTLE_ENDIAN);
      block.putLong(0, Frames.TIME_NS).putInt(8, i).putLong(64, i + 1).putInt(116, 1);
      block.putShort(112, (short) (i + 1)).putShort(114, (short) (1 << i));
      socket.getOutputStream().write(Frames.frame(3, 0, block.array()));
    }
    return socket;
  }

  private void checkStations(String list) throws IOException {
    Files.copy(Released.FOLDER.resolve("format-1.climate"), directory.resolve("site.climate"));
    Files.copy(Released.FOLDER.resolve("inputs/profile.csv"), directory.resolve("profile.csv"));
    Files.copy(Released.FOLDER.resolve("inputs/layout.toml"), directory.resolve("layout.toml"));
    for (String line : Released.lines(list)) {
      String rest =
          LEAST_STATION.entrySet().stream()
              .filter(table -> !line.startsWith(table.getKey() + " "))
              .map(table -> "\n" + table.getKey() + " = " + table.getValue())
              .collect(Collectors.joining());
      Path file = Files.writeString(directory.resolve("station.toml"), line + rest);
      Run run = Run.of("", "check --config " + file);
      assertThat(run.status()).as("%s%n%s%s", line, run.out(), run.err()).isZero();
    }
  }

  /** Runs a line of command-lines.txt, whose top explains the shorthand. */
  private Run run(String line) throws IOException {
    List<String> words = new ArrayList<>();
    for (String word : line.split(" ")) {
      if (word.startsWith("{")) {
        Path file = Files.createTempFile(directory, "input", ".csv");
        Files.writeString(file, word.substring(1).replaceAll("[;}]", "\n"));
        words.add(file.toString());
      } else {
        words.add(word.replace("$AIR", AIR).replace("@", Released.FOLDER + "/"));
      }
    }
    return Run.of("", String.join(" ", words));
  }

  private static List<String> matches(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1)).toList();
  }
}
