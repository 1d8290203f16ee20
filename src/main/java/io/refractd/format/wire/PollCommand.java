package io.refractd.format.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

/**
 * A command that asks an instrument for a reading.
 *
 * @param command with its line end
 * @param host where it goes, with the port, if there is no connection to send it on; else empty
 */
public record PollCommand(String command, long intervalNs, String host, int port) {
  public byte[] bytes() {
    return command.getBytes(UTF_8);
  }
}
