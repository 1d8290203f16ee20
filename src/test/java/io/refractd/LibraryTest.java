package io.refractd;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** What a program that uses only the API can see, and what it must have on its class path. */
class LibraryTest {
  private static final String API = "io\\.refractd\\.(air|trace|model|orbit|client)";
  private static final List<JavaClass> CLASSES =
      new ClassFileImporter()
              .withImportOption(new ImportOption.DoNotIncludeTests())
              .importPackages(
                  "io.refractd.air",
                  "io.refractd.trace",
                  "io.refractd.model",
                  "io.refractd.orbit",
                  "io.refractd.client",
                  "io.refractd.support")
              .stream()
              .filter(type -> type.getPackageName().matches(API))
              .toList();

  @Test
  void theApiReachesNoOptionalLibrary() {
    Set<String> packages = new HashSet<>();
    // ClientIT runs the client with no library at all.
    CLASSES.stream()
        .filter(type -> !type.getPackageName().endsWith(".client"))
        .forEach(
            type ->
                type.getTransitiveDependenciesFromSelf().stream()
                    .filter(use -> use.getOriginClass().getName().startsWith("io.refractd."))
                    .forEach(
                        use ->
                            packages.add(
                                use.getTargetClass().getBaseComponentType().getPackageName())));
    assertThat(packages)
        .contains("org.hipparchus.linear")
        .allMatch(name -> name.matches("(java|io.refractd|org.jspecify|org.hipparchus)\\..*"))
        .noneMatch(name -> name.matches("org.hipparchus.(optim|ode).*"));
  }

  @Test
  void noSignatureInTheApiShowsAnInternalType() {
    Set<JavaClass> shown = new HashSet<>();
    for (JavaClass type : CLASSES.stream().filter(LibraryTest::isPublic).toList()) {
      shown.addAll(type.getAllRawSuperclasses());
      shown.addAll(type.getAllRawInterfaces());
      for (JavaMember member : type.getMembers()) {
        if (member.getModifiers().contains(JavaModifier.PUBLIC)) {
          shown.addAll(member.getAllInvolvedRawTypes());
        }
      }
    }
    assertThat(shown)
        .isNotEmpty()
        .filteredOn(type -> !type.getPackageName().matches("javax?\\..*"))
        .allMatch(type -> type.getPackageName().matches(API) && isPublic(type));
  }

  private static boolean isPublic(JavaClass type) {
    return type.getModifiers().contains(JavaModifier.PUBLIC)
        && type.getEnclosingClass().map(LibraryTest::isPublic).orElse(true);
  }
}
