package io.refractd.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** The lists of what has been released, which may only grow. */
public final class Released {
  public static final Path FOLDER = Path.of("src/test/resources/released");
  private static final Path FOUND = Path.of("target/released-names");

  private Released() {}

  /** The lines of a list, without its comments. */
  public static List<String> lines(String list) throws IOException {
    List<String> lines =
        Files.readAllLines(FOLDER.resolve(list)).stream()
            .filter(line -> !line.isBlank() && !line.startsWith("#"))
            .toList();
    assertThat(lines).as(list).isNotEmpty();
    return lines;
  }

  /** Fails if a released name is not among those found, which it saves for the next release. */
  public static void assertKept(String list, Collection<String> found) throws IOException {
    Set<String> names = new TreeSet<>(found);
    Files.write(Files.createDirectories(FOUND).resolve(list), names);
    assertThat(lines("names/" + list).stream().filter(name -> !names.contains(name)))
        .as("released in names/%s, and now gone", list)
        .isEmpty();
  }

  /** A header's columns with their places, since scripts count them. */
  public static List<String> columns(String table, String header) {
    String[] names = header.split(",");
    return IntStream.range(0, names.length)
        .mapToObj(i -> table + " " + (i < 9 ? "0" : "") + (i + 1) + " " + names[i])
        .toList();
  }
}
