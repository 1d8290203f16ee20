package io.refractd.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.cli.Main;
import io.refractd.tool.Terminal;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.lang.reflect.Method;
import java.util.List;

/** A command run in this JVM. */
public record Run(int status, String out, String err) {
  /**
   * For tests of the air alone: the ionosphere then gives no delay, no flag and next to no sigma.
   */
  public static final String NO_ELECTRONS = " --frequency-ghz 300 --vertical-tec-tecu 0 ";

  public static Run of(String input, String arguments) {
    return of(input.getBytes(UTF_8), arguments);
  }

  public static Run of(byte[] input, String arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int status =
        on(
            new Terminal(new ByteArrayInputStream(input), out, new PrintStream(err, true, UTF_8)),
            arguments.trim().split(" +"));
    assertThat(err.toString(UTF_8)).doesNotContain("Exception", "\tat ");
    return new Run(status, out.toString(UTF_8), err.toString(UTF_8));
  }

  /** Runs a command on the given streams. Reflection spares {@link Main} a public method. */
  public static int on(Terminal terminal, String... arguments) {
    try {
      Method run = Main.class.getDeclaredMethod("run", Terminal.class, String[].class);
      run.setAccessible(true);
      return (int) run.invoke(null, terminal, arguments);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("the command did not end in order", e);
    }
  }

  public List<Table.Row> rows() {
    return Table.parse(out);
  }

  public List<String> column(String name) {
    return rows().stream().map(row -> row.text(name)).toList();
  }

  /** A number in the only row of a run that went well. */
  public double only(String name) {
    assertThat(status).as(err).isZero();
    assertThat(rows()).hasSize(1);
    return rows().get(0).get(name);
  }
}
