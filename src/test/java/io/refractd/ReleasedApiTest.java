package io.refractd;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.refractd.testing.Released;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A program that was written against a release still compiles and links. */
class ReleasedApiTest {
  private static final List<String> PACKAGES =
      List.of(
          "io.refractd.air",
          "io.refractd.trace",
          "io.refractd.model",
          "io.refractd.orbit",
          "io.refractd.client");

  /** These give positions from predictions, and are public only for the other packages' sake. */
  private static final Set<String> NOT_API = Set.of("EarthFixed", "Ephemeris", "GroundStation");

  @Test
  void everyReleasedTypeAndMemberIsStillThere() throws Exception {
    List<String> found = new ArrayList<>();
    for (JavaClass imported :
        new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages(PACKAGES)) {
      Class<?> type = imported.reflect();
      if (isApi(type)) {
        facts(type).forEach(fact -> found.add(type.getName() + " " + fact));
      }
    }
    Class<?> main = Class.forName("io.refractd.cli.Main");
    if (isApi(main)) {
      found.add(main.getName() + " " + signature(main.getMethod("main", String[].class)));
    }
    Released.assertKept("java.txt", found);
  }

  private static boolean isApi(Class<?> type) {
    return isVisible(type.getModifiers())
        && !NOT_API.contains(type.getSimpleName())
        && (type.getEnclosingClass() == null || isApi(type.getEnclosingClass()));
  }

  private static boolean isVisible(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }

  /** Each fact is one that a caller may rely on, so a wider API only adds facts. */
  private static List<String> facts(Class<?> type) {
    List<String> facts = new ArrayList<>();
    facts.add(type.isInterface() ? "is an interface" : "is a class");
    if (!Modifier.isFinal(type.getModifiers()) && !type.isSealed() && !type.isEnum()) {
      facts.add("can be extended");
    }
    ancestors(type)
        .filter(ancestor -> ancestor != type && ancestor != Object.class && isApi(ancestor))
        .forEach(ancestor -> facts.add("is a " + ancestor.getName()));
    Stream<Member> inherited =
        ancestors(type)
            .filter(ancestor -> ancestor.getName().startsWith("io.refractd."))
            .flatMap(
                ancestor ->
                    Stream.<Member>concat(
                            Stream.of(ancestor.getDeclaredFields()),
                            Stream.of(ancestor.getDeclaredMethods()))
                        .filter(member -> ancestor == type || isInherited(member)));
    Stream.concat(Stream.of(type.getDeclaredConstructors()), inherited)
        .filter(member -> isVisible(member.getModifiers()) && !member.isSynthetic())
        .filter(member -> !Set.of("equals", "hashCode", "toString").contains(member.getName()))
        .forEach(member -> facts.add(signature(member)));
    return facts;
  }

  private static boolean isInherited(Member member) {
    return !(member instanceof Method
        && member.getDeclaringClass().isInterface()
        && Modifier.isStatic(member.getModifiers()));
  }

  private static Stream<Class<?>> ancestors(Class<?> type) {
    return Stream.concat(
        Stream.of(type),
        Stream.concat(Stream.of(type.getInterfaces()), Stream.ofNullable(type.getSuperclass()))
            .flatMap(ReleasedApiTest::ancestors));
  }

  private static String signature(Member member) {
    String modifiers =
        Modifier.toString(
            member.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED | Modifier.STATIC));
    if (member instanceof Field field) {
      return modifiers + " " + field.getGenericType().getTypeName() + " " + field.getName();
    }
    Executable code = (Executable) member;
    String name =
        code instanceof Method method
            ? method.getGenericReturnType().getTypeName() + " " + method.getName()
            : "new";
    String thrown = names(code.getGenericExceptionTypes());
    return "%s %s(%s%s)%s"
        .formatted(
            modifiers,
            name,
            names(code.getGenericParameterTypes()),
            code.isVarArgs() ? "..." : "",
            thrown.isEmpty() ? "" : " throws " + thrown);
  }

  private static String names(Type[] types) {
    return Stream.of(types).map(Type::getTypeName).collect(Collectors.joining(", "));
  }
}
