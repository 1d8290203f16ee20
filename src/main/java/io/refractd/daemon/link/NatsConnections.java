package io.refractd.daemon.link;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.nats.client.AuthHandler;
import io.nats.client.Connection;
import io.nats.client.ErrorListener;
import io.nats.client.JetStreamApiException;
import io.nats.client.Options;
import io.refractd.station.Endpoint;
import io.refractd.station.TlsFiles;
import io.refractd.support.log.BackgroundThreads;
import java.io.IOException;
import java.net.InetAddress;
import java.net.URLDecoder;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;

/**
 * Connects to one of a NATS cluster's servers after another, for the output that forwards to it and
 * for {@code watch}. The library's own reconnection is off, since it would send what it had
 * buffered without asking what the stream has, and would dial outside the allow list.
 */
public final class NatsConnections {
  public static final String PREFIX = "refractd";
  static final Duration PATIENCE = Duration.ofSeconds(5);
  private static final int MOST_SERVERS = 16;

  /** What is done over one connection. */
  public interface Work {
    void run(Connection server) throws IOException, InterruptedException, JetStreamApiException;
  }

  private final LinkState link;

  /** The servers that the URL names, and those that the cluster last named. The next is first. */
  private final List<Endpoint> servers;

  public NatsConnections(LinkState link) {
    this.link = link;
    servers = new ArrayList<>(link.endpoint().servers());
  }

  /**
   * Connects, does the work, and closes. A server leaves a forbidden request unanswered and sends
   * its reason separately, so that reason is reported instead of the timeout.
   */
  @SuppressWarnings("try") // an interrupt while it closes ends the attempt, as it should
  public void withServer(Work work) throws IOException, InterruptedException {
    try (Connection server = connectToAny()) {
      try {
        work.run(server);
      } catch (IOException | IllegalStateException e) {
        String refusal = server.getLastError();
        if (refusal == null || Sockets.cause(e).contains(refusal)) {
          throw e;
        }
      } finally {
        learn(server.getServerInfo().getConnectURLs());
      }
      if (server.getLastError() != null) {
        throw new IOException("the server says: " + server.getLastError());
      }
    } catch (JetStreamApiException e) {
      throw new IOException(e.getErrorDescription(), e);
    } finally {
      link.connections.set(0);
    }
  }

  /** The server that answers goes last, since it may be up but cut off from the others. */
  private Connection connectToAny() throws IOException, InterruptedException {
    Set<String> causes = new TreeSet<>();
    for (int left = servers.size(); left > 0; left--) {
      Endpoint server = servers.get(0);
      Collections.rotate(servers, -1);
      try {
        return connect(server);
      } catch (IOException e) {
        causes.add((servers.size() > 1 ? server + ": " : "") + e.getMessage());
      }
    }
    throw new IOException(String.join("; ", causes));
  }

  private void learn(List<String> addresses) {
    List<Endpoint> wanted = new ArrayList<>(link.endpoint().servers());
    for (String address : addresses) {
      try {
        wanted.add(Endpoint.parse("nats://" + address).servers().get(0));
      } catch (IllegalArgumentException e) {
        link.say("the cluster names a server that cannot be dialled: " + e.getMessage());
      }
    }
    // A server that has just started names only itself, so forget none until the list is long.
    if (servers.size() > MOST_SERVERS) {
      servers.retainAll(wanted);
    }
    wanted.stream().filter(one -> !servers.contains(one)).forEach(one -> servers.add(0, one));
  }

  /** Connects to this server alone, and once. */
  private Connection connect(Endpoint server) throws IOException, InterruptedException {
    Endpoint endpoint = link.endpoint();
    checkAllowed(server);
    AtomicReference<String> cause = new AtomicReference<>("no answer");
    AtomicBoolean abandoned = new AtomicBoolean();
    Options.Builder options =
        new Options.Builder()
            .server(server.url())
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
                    if (error.startsWith("Permissions Violation") && !abandoned.getAndSet(true)) {
                      abandon(connection);
                    }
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
      options.authHandler(login(credentials));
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

  /** Tries the file first, since the library's own complaint would not name it. */
  private static AuthHandler login(Path credentials) throws IOException {
    AuthHandler login = io.nats.client.Nats.credentials(credentials.toString());
    try {
      login.getID();
      return login;
    } catch (IllegalStateException e) {
      throw new IOException(credentials + " is not a usable credentials file: " + cause(e), e);
    }
  }

  /** The library may dial any address of a name. For localhost, that is this machine anyway. */
  private void checkAllowed(Endpoint server) throws IOException {
    InetAddress[] addresses;
    try {
      addresses = InetAddress.getAllByName(server.host());
    } catch (UnknownHostException e) {
      throw new IOException("unknown host", e);
    }
    for (InetAddress address : server.isLoopback() ? Arrays.copyOf(addresses, 1) : addresses) {
      if (!link.endpoint().admits(address)) {
        throw new IOException("its own allow list bars this address, " + address.getHostAddress());
      }
    }
  }

  /** Ends the wait for an answer that will not come. Closing waits for the caller's own thread. */
  private static void abandon(Connection server) {
    Runnable close =
        () -> {
          try {
            server.close();
          } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
          }
        };
    BackgroundThreads.daemon("refractd-nats", close).start();
  }

  private static char[] decoded(String text) {
    return URLDecoder.decode(text.replace("+", "%2B"), UTF_8).toCharArray();
  }

  static String cause(Throwable error) {
    return error.getCause() == null ? Sockets.cause(error) : cause(error.getCause());
  }
}
