package io.refractd;

import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.testing.Released;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A program that was written against a release still compiles and links. */
class ReleasedApiTest {
  private static final String LIST = "names/java.txt";
  private static final Pattern OUR_TYPE = Pattern.compile("io\\.refractd\\.[\\w.$]+");
  private static final Pattern MEMBER = Pattern.compile("(\\w+)\\(");

  /** The classes of the API. */
  static List<Class<?>> classes() throws IOException, ClassNotFoundException {
    Set<Class<?>> classes = new LinkedHashSet<>();
    for (String line : Released.lines(LIST)) {
      classes.add(Class.forName(line.split(" ")[0]));
    }
    return List.copyOf(classes);
  }

  @Test
  void everyReleasedTypeAndMemberIsStillThere() throws Exception {
    List<String> found = new ArrayList<>();
    for (Class<?> type : classes()) {
      assertThat(type).isPublic();
      facts(type).forEach(fact -> found.add(type.getName() + " " + fact));
    }
    assertThat(Released.lines(LIST)).filteredOn(line -> !found.contains(line)).isEmpty();
  }

  @Test
  void noReleasedSignatureShowsAnInternalType() throws Exception {
    assertThat(matches(OUR_TYPE, String.join("\n", Released.lines(LIST)), 0))
        .isSubsetOf(classes().stream().map(Class::getName).toList());
  }

  @Test
  void theManualNamesEveryReleasedClassAndMember() throws Exception {
    String tables = page("models") + page("decay");
    for (Class<?> type : classes()) {
      String name = "`" + type.getCanonicalName().replaceFirst("^[a-z.]+", "") + "`";
      if (type.getPackageName().endsWith(".client")) {
        assertThat(page("client")).contains(name);
        continue;
      }
      List<String> members =
          Released.lines(LIST).stream()
              .filter(line -> line.startsWith(type.getName() + " "))
              .flatMap(line -> matches(MEMBER, line, 1).stream())
              .toList();
      assertThat(tables.lines().filter(line -> line.startsWith("| " + name + " |")))
          .as(name)
          .singleElement()
          .satisfies(row -> assertThat(members).allMatch(one -> row.contains("`" + one + "`")));
    }
  }

  private static String page(String name) throws IOException {
    return Files.readString(Path.of("docs", name + ".md"));
  }

  private static List<String> matches(Pattern pattern, String text, int group) {
    return pattern.matcher(text).results().map(match -> match.group(group)).toList();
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
        .filter(ancestor -> ancestor != type)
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
