package io.refractd;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final List<String> LAYERS =
      List.of(
          "text",
          "unit",
          "air",
          "trace",
          "model",
          "orbit",
          "frame",
          "track",
          "sample",
          "plot",
          "format",
          "config",
          "log",
          "engine",
          "journal",
          "link",
          "monitor",
          "daemon",
          "batch",
          "assess",
          "simulator",
          "cli");
  private static final JavaClasses MAIN =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.refractd");

  @Test
  void eachPackageUsesOnlyThoseBeforeIt() {
    classes().should().resideInAnyPackage(packages(LAYERS)).check(MAIN);
    for (int i = 1; i < LAYERS.size(); i++) {
      noClasses()
          .that()
          .resideInAnyPackage(packages(LAYERS.subList(0, i)))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages(LAYERS.subList(i, i + 1)))
          .check(MAIN);
    }
  }

  @Test
  void theLibraryNeedsNoInputOutputAndNoJvmFlags() {
    noClasses()
        .that()
        .resideInAnyPackage(packages(LAYERS.subList(1, LAYERS.indexOf("frame"))))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.netty..", "org.agrona..", "java.net..", "java.nio.file..")
        .check(MAIN);
  }

  @Test
  void formatsAndTheEngineKnowNoTransport() {
    noClasses()
        .that()
        .resideInAnyPackage(packages(List.of("frame", "format", "engine")))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.netty..", "java.net..", "com.fazecast..", "io.micrometer..")
        .check(MAIN);
  }

  private static String[] packages(List<String> names) {
    return names.stream().map(name -> "io.refractd." + name + "..").toArray(String[]::new);
  }
}
