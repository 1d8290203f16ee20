package io.refractd.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;

/** Throwaway certificates, made by OpenSSL. */
public final class Certificates {
  private Certificates() {}

  /** Writes ca, server (for 127.0.0.1) and client; and stranger, which signs itself. */
  public static void make(Path directory) throws Exception {
    Needs.program("openssl");
    String script =
        """
        make() { n=$1; shift; openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes \\
          -days 2 -subj /CN=$n -keyout $n.key -out $n.pem "$@"; }
        make ca && make stranger && make client -CA ca.pem -CAkey ca.key &&
          make server -CA ca.pem -CAkey ca.key -addext subjectAltName=IP:127.0.0.1
        """;
    try (Program openssl = new Program(directory, "sh", "-c", script)) {
      assertThat(openssl.exitStatus()).as(openssl.err()).isZero();
    }
  }

  public static String key(String who) {
    return "tls = { certificate = \"%1$s.pem\", key = \"%1$s.key\", ca = \"ca.pem\" }"
        .formatted(who);
  }
}
