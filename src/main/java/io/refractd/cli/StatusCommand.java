package io.refractd.cli;

import io.refractd.tool.Terminal;
import io.refractd.tool.status.DaemonStatus;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "status", description = "Say how a running daemon is doing, and why.")
final class StatusCommand extends Subcommand {

  @Parameters(
      arity = "0..1",
      paramLabel = "URL",
      description = "Its [http] address (default: http://127.0.0.1:9464).")
  private String url = "http://127.0.0.1:9464";

  @Option(names = "--json", description = "Print what /status gives.")
  private boolean json;

  @Override
  int run(Terminal terminal) throws IOException {
    new DaemonStatus(url, terminal).show(json);
    return DONE;
  }
}
