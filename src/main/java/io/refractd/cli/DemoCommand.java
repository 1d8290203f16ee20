package io.refractd.cli;

import io.refractd.station.StationFileException;
import io.refractd.tool.Terminal;
import io.refractd.tool.simulate.Demo;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "demo",
    description = "Run a whole simulated station on loopback, and score the corrections.")
final class DemoCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Option(
      names = "--seconds",
      paramLabel = "N",
      description = "How long the passes take (default: 10).")
  private double seconds = 10;

  DemoCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException, StationFileException {
    boolean whole = Demo.run(Main.within("--seconds", seconds, 0.1, 3600), terminal::println);
    return whole ? Main.DONE : Main.SOME_REJECTED;
  }
}
