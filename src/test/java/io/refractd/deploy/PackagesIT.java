package io.refractd.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.station.Station;
import io.refractd.station.StationFile;
import io.refractd.testing.Needs;
import io.refractd.testing.Program;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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
  }

  @Test
  void theDebHasACommandAndAStationFileThatSuitItsUnit() throws Exception {
    Needs.program("dpkg-deb");
    Output.of(
        directory, "dpkg-deb", "--raw-extract", built("refractd_" + VERSION + "_all.deb"), "root");
    Path root = directory.resolve("root");
    Path file = root.resolve("etc/refractd/station.toml");
    Output.of(directory, root + "/usr/bin/refractd", "check", "--config", file.toString());
    Station station = StationFile.read(file);
    assertThat(station.journal().directory()).isEqualTo(Path.of("/var/lib/refractd/journal"));
    assertThat(root.resolve("DEBIAN/conffiles")).hasContent("/etc/refractd/station.toml");
    assertThat(root.resolve("lib/systemd/system/refractd.service"))
        .hasSameTextualContentAs(Path.of("systemd/refractd.service"));
    assertThat(root.resolve("usr/share/bash-completion/completions/refractd"))
        .hasSameTextualContentAs(Path.of("src/package/completion.bash"));
    for (String script : List.of("postinst", "prerm", "postrm")) {
      assertThat(root.resolve("DEBIAN/" + script)).isExecutable();
      Output.of(root, "sh", "-n", "DEBIAN/" + script);
    }
  }

  @Test
  void bashCompletesCommandsAndOptionsAndLeavesFilesAlone() throws Exception {
    Needs.program("bash");
    assertThat(complete("r")).containsExactly("run", "replay");
    assertThat(complete("run", "--")).containsExactlyInAnyOrder("--config", "--help", "--version");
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

  private static String built(String name) {
    return Path.of("target", name).toAbsolutePath().toString();
  }
}
