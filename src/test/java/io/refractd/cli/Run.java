package io.refractd.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.testing.Table;
import io.refractd.tool.Terminal;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;

/** A command run in this JVM. */
record Run(int status, String out, String err) {
  static Run of(String input, String arguments) {
    return of(input.getBytes(UTF_8), arguments);
  }

  static Run of(byte[] input, String arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int status =
        Main.run(
            new Terminal(new ByteArrayInputStream(input), out, new PrintStream(err, true, UTF_8)),
            arguments.trim().split(" +"));
    assertThat(err.toString(UTF_8)).doesNotContain("Exception", "\tat ");
    return new Run(status, out.toString(UTF_8), err.toString(UTF_8));
  }

  List<Table.Row> rows() {
    return Table.parse(out);
  }

  List<String> column(String name) {
    return rows().stream().map(row -> row.text(name)).toList();
  }

  /** A number in the only row of a run that went well. */
  double only(String name) {
    assertThat(status).as(err).isZero();
    assertThat(rows()).hasSize(1);
    return rows().get(0).get(name);
  }
}
