package io.refractd.daemon.link;

import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.station.Endpoint;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class SerialLineTest {
  /** No pseudo-terminal has that mode, so this asks what the library's native code will be told. */
  @Test
  void aPortsRs485ModeIsLeftAlone() {
    assertThat(SerialLine.configured(Path.of("/dev/null"), Endpoint.parse("serial:///dev/null")))
        .extracting("rs485ModeControlEnabled")
        .isEqualTo(false);
  }
}
