package io.refractd.station;

import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.JdkSslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslProvider;
import io.refractd.support.text.MessageWording;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The PEM files with which a link proves itself, and checks its peers.
 *
 * @param certificate ours, with its chain; null only for a client that has none
 * @param key its unencrypted PKCS #8 key
 * @param ca the authorities that peers' certificates must come from
 */
public record TlsFiles(@Nullable Path certificate, @Nullable Path key, Path ca) {
  /** Refuses a certificate without its key, or a key without its certificate. */
  public TlsFiles {
    if ((certificate == null) != (key == null)) {
      throw new IllegalArgumentException("a certificate and its key go together");
    }
  }

  static Optional<TlsFiles> read(TomlSection section, Path file, boolean listens) {
    List<String> pair = List.of("certificate", "key");
    section.expect(
        listens ? List.of("certificate", "key", "ca") : List.of("ca"), listens ? List.of() : pair);
    Path certificate = section.path("certificate", file).orElse(null);
    Path key = section.path("key", file).orElse(null);
    return section
        .path("ca", file)
        .flatMap(ca -> section.attempt("tls", () -> new TlsFiles(certificate, key, ca)))
        .filter(tls -> section.attempt("tls", () -> tls.context(listens)).isPresent());
  }

  /**
   * Reads the files. A listener demands a certificate of every peer.
   *
   * @throws IllegalArgumentException with a message for the user
   */
  public JdkSslContext context(boolean listens) {
    for (Path file : Arrays.asList(certificate, key, ca)) {
      if (file != null && !Files.isReadable(file)) {
        throw new IllegalArgumentException(file + " is missing, or may not be read");
      }
    }
    try {
      SslContextBuilder builder;
      if (certificate == null || key == null) {
        builder = SslContextBuilder.forClient();
      } else if (listens) {
        builder =
            SslContextBuilder.forServer(certificate.toFile(), key.toFile())
                .clientAuth(ClientAuth.REQUIRE);
      } else {
        builder = SslContextBuilder.forClient().keyManager(certificate.toFile(), key.toFile());
      }
      builder =
          listens
              ? builder.trustManager(ca.toFile())
              : builder.trustManager(new HostNameTrustManager(ca));
      return (JdkSslContext) builder.sslProvider(SslProvider.JDK).build();
    } catch (IOException | GeneralSecurityException | IllegalArgumentException e) {
      String cause = MessageWording.cause(e);
      throw new IllegalArgumentException(
          cause.contains("private key")
              ? cause + "; `openssl pkey` writes the PKCS #8 that is needed"
              : cause,
          e);
    }
  }
}
