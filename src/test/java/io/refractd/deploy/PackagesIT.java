package io.refractd.deploy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.air.Conditions;
import io.refractd.air.Site;
import io.refractd.air.Weather;
import io.refractd.model.Correction;
import io.refractd.model.MariniMurray;
import io.refractd.station.Station;
import io.refractd.station.StationFile;
import io.refractd.testing.LiveDaemon;
import io.refractd.testing.Load;
import io.refractd.testing.Needs;
import io.refractd.testing.Program;
import io.refractd.testing.Released;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathConstants;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Document;
import org.w3c.dom.NodeList;

/** The packages, unpacked and never installed, so that the machine is left as it was. */
class PackagesIT {
  private static final String VERSION = System.getProperty("refractd.version");

  @TempDir Path directory;

  @Test
  void theTarballRunsTheDemoFromAnyPrefix() throws Exception {
    Path prefix = Files.createDirectory(directory.resolve("a prefix"));
    Output.of(prefix, "tar", "xzf", built("refractd-" + VERSION + ".tar.gz"));
    Path tree = prefix.resolve("refractd-" + VERSION);
    Path link =
        Files.createSymbolicLink(directory.resolve("refractd"), tree.resolve("bin/refractd"));
    assertThat(Output.of(directory, link.toString(), "demo", "--seconds", "0.2"))
        .contains("c-band")
        .doesNotContain("building");
    try (JarFile jar = new JarFile(tree.resolve("refractd.jar").toFile());
        Stream<Path> libraries = Files.list(tree.resolve("lib"))) {
      assertThat(libraries.map(library -> tree.relativize(library).toString()))
          .containsExactlyInAnyOrder(
              jar.getManifest().getMainAttributes().getValue("Class-Path").split(" "));
    }
    assertThat(tree.resolve("CHANGELOG.md")).content(UTF_8).contains("## " + VERSION);
    assertEachJarHasItsLicences(tree.resolve("lib"), tree.resolve("licenses"));
  }

  @Test
  void theDebHasACommandAndAStationFileThatSuitItsUnit() throws Exception {
    Needs.program("dpkg-deb");
    Output.of(
        directory, "dpkg-deb", "--raw-extract", built("refractd_" + VERSION + "_all.deb"), "root");
    Path root = directory.resolve("root");
    Path file = root.resolve("etc/refractd/station.toml");
    Output.of(directory, root + "/usr/bin/refractd", "check", "--config", file.toString());
    assertThat(Output.of(root, "stat", "-c", "%a", file.toString()).strip()).isEqualTo("640");
    Station station = StationFile.read(file);
    assertThat(station.journal().directory()).isEqualTo(Path.of("/var/lib/refractd/journal"));
    assertThat(root.resolve("usr/share/doc/refractd/config/example-packed.toml")).isRegularFile();
    assertThat(root.resolve("usr/share/doc/refractd/CHANGELOG.md")).isRegularFile();
    String packaged = Output.of(root, "sed", "-n", "s/^Version: //p", "DEBIAN/control").strip();
    assertThat(packaged).isEqualTo(VERSION);
    Output.of(root, "dpkg", "--compare-versions", packaged, "gt", "0.1.0");
    assertThat(root.resolve("DEBIAN/conffiles")).hasContent("/etc/refractd/station.toml");
    assertThat(root.resolve("lib/systemd/system/refractd.service"))
        .hasSameTextualContentAs(Path.of("systemd/refractd.service"));
    assertThat(root.resolve("usr/share/bash-completion/completions/refractd"))
        .hasSameTextualContentAs(Path.of("src/package/completion.bash"));
    assertThat(root.resolve("DEBIAN/triggers")).hasContent("interest-noawait /usr/lib/jvm");
    for (String script : List.of("postinst", "prerm", "postrm")) {
      assertThat(root.resolve("DEBIAN/" + script)).isExecutable();
      Output.of(root, "sh", "-n", "DEBIAN/" + script);
    }
    assertEachJarHasItsLicences(
        root.resolve("usr/share/refractd/lib"), root.resolve("usr/share/doc/refractd/licenses"));
  }

  @Test
  void theJournalSaysWhichReleaseWroteIt() throws Exception {
    try (LiveDaemon daemon = new LiveDaemon(directory, Load.STATION)) {
      daemon.connect("input", 0).getOutputStream().write(new Load(1).next(1));
      daemon.awaitMetric("published_total", 1);
    }
    assertThat(directory.resolve("journal/0000000001.journal"))
        .content(ISO_8859_1)
        .contains(VERSION);
  }

  @Test
  void theManualsExampleRunsOnTheFewLibrariesThatADependentProgramGets() throws Exception {
    List<String> inherited = inheritedLibraries();
    assertThat(inherited).containsExactlyInAnyOrder("hipparchus-core", "jspecify");
    // A copy of the jar cannot find the other libraries through its manifest.
    Files.copy(Path.of(built("refractd.jar")), directory.resolve("refractd.jar"));
    for (String entry : System.getProperty("java.class.path").split(":")) {
      Path jar = Path.of(entry);
      if (inherited.stream().anyMatch(name -> jar.getFileName().toString().startsWith(name))) {
        Files.copy(jar, directory.resolve(jar.getFileName()));
      }
    }
    String example =
        Files.readString(Path.of("docs/models.md")).split("```java")[1].split("```")[0];
    Files.writeString(
        directory.resolve("Example.java"),
        """
        import io.refractd.air.*;
        import io.refractd.model.*;
        class Example {
          public static void main(String[] args) { %s System.out.print(trueRangeM); }
        }
        """
            .formatted(example));
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    double trueRangeM = Double.parseDouble(Output.of(directory, java, "-cp", "*", "Example.java"));
    // Marini and Murray's formula is an independent method.
    Correction expected = new Correction();
    new MariniMurray()
        .prepare(Conditions.laser(new Site(38.98, 85), new Weather(1003, -4.2, 55), 694.3))
        .fromApparent(6_000_000, 20, expected);
    assertThat(trueRangeM).isCloseTo(6_000_000 - expected.rangeM(), within(0.01));
  }

  @Test
  void theSourcesJarHasEverythingAndTheJavadocJarOnlyTheApi() throws Exception {
    try (JarFile sources = new JarFile(built("refractd-sources.jar"));
        JarFile javadoc = new JarFile(built("refractd-javadoc.jar"))) {
      assertThat(sources.stream().map(JarEntry::getName))
          .contains("io/refractd/model/Model.java", "io/refractd/cli/Main.java");
      List<String> api =
          Released.lines("names/java.txt").stream()
              .map(line -> line.split("[ $]")[0].replace('.', '/') + ".html")
              .toList();
      assertThat(javadoc.stream().map(JarEntry::getName))
          .filteredOn(name -> name.matches("io/refractd/\\w+/\\w+\\.html"))
          .hasSameElementsAs(api);
    }
  }

  @Test
  void bashCompletesCommandsAndOptionsAndLeavesFilesAlone() throws Exception {
    Needs.program("bash");
    assertThat(complete("r")).containsExactly("run", "replay");
    assertThat(complete("run", "--"))
        .containsExactlyInAnyOrder("--config", "--encoding", "--help", "--version");
    assertThat(complete("run", "--config", "")).isEmpty();
  }

  /** Calls the function as bash does when Tab is pressed after these words. */
  private List<String> complete(String... words) throws Exception {
    String script =
        """
        source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
        _refractd "$1" "${COMP_WORDS[-1]}"; for word in "${COMPREPLY[@]}"; do echo "$word"; done
        """;
    Stream<String> bash =
        Stream.of(
            "bash",
            "-c",
            script,
            Path.of("src/package/completion.bash").toAbsolutePath().toString(),
            Program.LAUNCHER);
    return Output.of(directory, Stream.concat(bash, Stream.of(words)).toArray(String[]::new))
        .lines()
        .toList();
  }

  /** The dependencies that Maven passes on: those that are neither optional nor for tests. */
  private static List<String> inheritedLibraries() throws Exception {
    String query =
        "/project/dependencies/dependency[not(optional='true' or scope='test')]/artifactId";
    Document pom =
        DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(new File("pom.xml"));
    NodeList names =
        (NodeList)
            XPathFactory.newInstance().newXPath().evaluate(query, pom, XPathConstants.NODESET);
    return IntStream.range(0, names.getLength())
        .mapToObj(i -> names.item(i).getTextContent())
        .toList();
  }

  /** Each jar needs a row in the index, a licence, and a copy of every such text that it holds. */
  private static void assertEachJarHasItsLicences(Path lib, Path licenses) throws Exception {
    List<String> rows = Files.readAllLines(licenses.resolve("README.md"));
    try (Stream<Path> jars = Files.list(lib)) {
      for (Path jar : jars.toList()) {
        String name = jar.getFileName().toString().replaceFirst("\\.jar$", "");
        String start = "| `" + name.substring(0, name.indexOf('-')) + "-*` |";
        List<String> own = rows.stream().filter(row -> row.startsWith(start)).toList();
        assertThat(own).as("the row for %s in licenses/README.md", name).hasSize(1);
        for (MatchResult link :
            Pattern.compile("]\\((.*?)\\)").matcher(own.get(0)).results().toList()) {
          assertThat(licenses.resolve(link.group(1)))
              .content(UTF_8)
              .containsIgnoringCase("copyright");
        }
        boolean licensed = own.get(0).contains("[licence](");
        try (JarFile file = new JarFile(jar.toFile())) {
          for (JarEntry entry : file.stream().toList()) {
            if (entry.getName().matches("(?i).*(licen[cs]e|notice|copying)(\\.txt|\\.md)?")) {
              assertThat(licenses.resolve(name).resolve(Path.of(entry.getName()).getFileName()))
                  .hasBinaryContent(file.getInputStream(entry).readAllBytes());
              licensed |= entry.getName().contains("LICENSE");
            }
          }
        }
        assertThat(licensed).as("%s has a licence text", name).isTrue();
      }
    }
  }

  private static String built(String name) {
    return Path.of("target", name).toAbsolutePath().toString();
  }
}
