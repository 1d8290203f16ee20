package io.refractd;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** What a program that uses only the API must have on its class path. */
class LibraryTest {
  @Test
  void theApiReachesNoOptionalLibrary() throws Exception {
    JavaClasses main = ArchitectureTest.MAIN;
    // ClientIT runs the client with no library at all.
    Set<String> packages =
        ReleasedApiTest.classes().stream()
            .filter(type -> !type.getPackageName().endsWith(".client"))
            .flatMap(type -> main.get(type).getTransitiveDependenciesFromSelf().stream())
            .filter(use -> use.getOriginClass().getName().startsWith("io.refractd."))
            .map(use -> use.getTargetClass().getBaseComponentType().getPackageName())
            .collect(Collectors.toSet());
    assertThat(packages)
        .contains("org.hipparchus.linear")
        .allMatch(name -> name.matches("(java|io.refractd|org.jspecify|org.hipparchus)\\..*"))
        .noneMatch(name -> name.matches("org.hipparchus.(optim|ode).*"));
  }
}
