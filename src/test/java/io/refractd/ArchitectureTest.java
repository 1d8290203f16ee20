package io.refractd;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.refractd.cli.Main;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The rules that docs/architecture.md states. */
class ArchitectureTest {
  /** The top-level packages. Each may use only those before it. */
  private static final List<String> LAYERS =
      List.of(
          "support",
          "air",
          "trace",
          "model",
          "orbit",
          "sample",
          "format",
          "atmosphere",
          "correction",
          "client",
          "station",
          "daemon",
          "tool",
          "cli");

  private static final String[] PHYSICS = packages("air", "trace", "model", "orbit");
  private static final Path SOURCE = Path.of("src/main/java/io/refractd");
  static final JavaClasses MAIN =
      new ClassFileImporter()
          .importUrl(Main.class.getProtectionDomain().getCodeSource().getLocation());

  @Test
  void eachTopLevelPackageUsesOnlyThoseBeforeIt() {

    classes().should().resideInAnyPackage(packages(LAYERS)).check(MAIN);
    for (int i = 1; i < LAYERS.size(); i++) {
      forbid(packages(LAYERS.subList(0, i)), packages(LAYERS.get(i)));
    }
  }

  @Test
  void thePartsOfTheDaemonAndTheToolsFormNoCycle() {
    slices().matching("io.refractd.daemon.(*)..").should().beFreeOfCycles().check(MAIN);
    slices().matching("io.refractd.tool.(*)..").should().beFreeOfCycles().check(MAIN);
  }

  @Test
  void thePhysicsNeedsNoInputOutputAndNoJvmFlags() {
    forbid(PHYSICS, "io.netty..", "org.agrona..", "java.net..", "java.nio.file..");
  }

  @Test
  void samplesFormatsAndTheEngineKnowNoTransport() {
    forbid(
        packages("sample", "format", "atmosphere", "correction", "daemon.engine"),
        "io.netty..",
        "java.net..",
        "com.fazecast..",
        "io.micrometer..");
    forbid(packages("daemon.engine"), packages("daemon.link", "daemon.journal", "daemon.monitor"));
  }

  @Test
  void transportsAndTheJournalDoNotKnowEachOther() {
    forbid(packages("daemon.link"), packages("daemon.journal"));
    forbid(packages("daemon.journal"), packages("daemon.link"));
  }

  @Test
  void noToolReachesIntoTheEngine() {
    forbid(packages("tool", "cli"), packages("daemon.engine"));
  }

  @Test
  void liveFormatsAndFileFormatsAreApart() {
    forbid(packages("format.wire"), packages("format.file"));
  }

  @Test
  void theCommandLineOnlyTurnsOptionsIntoCalls() {
    noClasses()
        .that()
        .resideOutsideOfPackages(packages("cli"))
        .should()
        .dependOnClassesThat()
        .resideInAPackage("picocli..")
        .check(MAIN);
  }

  @Test
  void testsMirrorTheTree() throws IOException {
    Path tests = Path.of("src/test/java/io/refractd");
    // These hold shared helpers, and checks of the whole product.
    List<String> own = List.of("testing", "bench", "fuzz", "deploy", "simulation");
    try (Stream<Path> folders = Files.walk(tests).filter(Files::isDirectory)) {
      assertThat(folders.filter(folder -> !own.contains(folder.getFileName().toString())))
          .allSatisfy(folder -> assertThat(SOURCE.resolve(tests.relativize(folder))).isDirectory());
    }
  }

  private static void forbid(String[] users, String... used) {
    noClasses()
        .that()
        .resideInAnyPackage(users)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(used)
        .check(MAIN);
  }

  private static String[] packages(String... names) {
    return packages(List.of(names));
  }

  private static String[] packages(List<String> names) {
    return names.stream().map(name -> "io.refractd." + name + "..").toArray(String[]::new);
  }
}
