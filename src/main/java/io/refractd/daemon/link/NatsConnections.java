package io.refractd.daemon.link;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.nats.client.Connection;
import io.nats.client.ErrorListener;
import io.nats.client.JetStreamApiException;
import io.nats.client.Options;
import io.refractd.station.Endpoint;
import io.refractd.station.TlsFiles;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicReference;

/** Connects to a NATS server, for the output that forwards to it and for {@code watch}. */
public final class NatsConnections {
  public static final String PREFIX = "refractd";
  static final Duration PATIENCE = Duration.ofSeconds(5);

  /** What is done over one connection. */
  public interface Work {
    void run(Connection server) throws IOException, InterruptedException, JetStreamApiException;
  }

  private NatsConnections() {}

  /**
   * Connects, does the work, and closes. A server leaves a forbidden request unanswered and sends
   * its reason separately, so that reason is reported instead of the timeout.
   */
  @SuppressWarnings("try") // an interrupt while it closes ends the attempt, as it should
  public static void withServer(LinkState link, Work work)
      throws IOException, InterruptedException {
    try (Connection server = connect(link)) {
      try {
        work.run(server);
      } catch (IOException | IllegalStateException e) {
        String refusal = server.getLastError();
        if (refusal == null || Sockets.cause(e).contains(refusal)) {
          throw e;
        }
      }
      if (server.getLastError() != null) {
        throw new IOException("the server says: " + server.getLastError());
      }
    } catch (JetStreamApiException e) {
      throw new IOException(e.getErrorDescription(), e);
    } finally {
      link.connections().set(0);
    }
  }

  /** Connects to this server alone, and once: the caller tries again. */
  private static Connection connect(LinkState link) throws IOException, InterruptedException {
    Endpoint endpoint = link.endpoint();
    if (!endpoint.admits(link.resolve().getAddress())) {
      throw new IOException("its own allow list bars this address");
    }
    AtomicReference<String> cause = new AtomicReference<>("no answer");
    Options.Builder options =
        new Options.Builder()
            .server(endpoint.url())
            .connectionName("refractd")
            .connectionTimeout(Duration.ofSeconds(3))
            .pingInterval(Duration.ofSeconds(10))
            .noReconnect()
            .ignoreDiscoveredServers()
            // In another mode the certificate would be checked against the address, not the name.
            .hostnameResolveMode(Options.HostnameResolveMode.HappyEyeballs)
            .errorListener(
                new ErrorListener() {
                  @Override
                  public void errorOccurred(Connection connection, String error) {
                    cause.set(error);
                  }

                  @Override
                  public void exceptionOccurred(Connection connection, Exception error) {
                    cause.compareAndSet("no answer", cause(error));
                  }
                });
    String[] secret = endpoint.options().getOrDefault(Endpoint.SECRET, "").split(":", 2);
    if (secret.length == 2) {
      options.userInfo(decoded(secret[0]), decoded(secret[1]));
    } else if (!secret[0].isEmpty()) {
      options.token(decoded(secret[0]));
    }
    Path credentials = endpoint.access().credentials();
    if (credentials != null) {
      options.credentialPath(credentials.toString());
    }
    TlsFiles tls = endpoint.access().tls();
    if (tls != null) {
      options.sslContext(tls.context(false).context());
    }
    try {
      return io.nats.client.Nats.connect(options.build());
    } catch (IOException e) {
      throw new IOException("cannot connect: " + cause.get(), e);
    }
  }

  private static char[] decoded(String text) {
    return URLDecoder.decode(text.replace("+", "%2B"), UTF_8).toCharArray();
  }

  static String cause(Throwable error) {
    return error.getCause() == null ? Sockets.cause(error) : cause(error.getCause());
  }
}
