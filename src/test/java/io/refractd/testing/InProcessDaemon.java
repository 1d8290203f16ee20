package io.refractd.testing;

import io.refractd.daemon.Daemon;
import io.refractd.station.StationFile;
import io.refractd.support.log.Log;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.agrona.CloseHelper;

/**
 * The whole daemon in this JVM. It starts far sooner than a {@link LiveDaemon}, but cannot be
 * killed.
 */
public final class InProcessDaemon implements AutoCloseable {
  private final List<String> said = new CopyOnWriteArrayList<>();
  private final Log log = new Log(said::add);
  private final List<Socket> sockets = new ArrayList<>();
  private final Daemon daemon;
  private final Path file;

  public InProcessDaemon(Path directory, String station) throws Exception {
    file = directory.resolve("station.toml");
    daemon = Daemon.start(StationFile.read(write(station)), log);
  }

  public void reload(String station) throws IOException {
    daemon.reload(write(station));
  }

  private Path write(String station) throws IOException {
    return Files.writeString(
        file, Stations.journalOffUnlessGiven(station) + "\n[http]\nlisten = \"127.0.0.1:0\"\n");
  }

  public String log() {
    return String.join("\n", said);
  }

  /** A new connection to the first input. */
  public OutputStream input() throws IOException {
    return input(0);
  }

  public OutputStream input(int index) throws IOException {
    Socket socket = new Socket("127.0.0.1", URI.create(daemon.inputUrls().get(index)).getPort());
    sockets.add(socket);
    return socket.getOutputStream();
  }

  public String httpUrl() {
    return daemon.httpUrl().orElseThrow();
  }

  public String get(String path) throws IOException {
    try (InputStream in = URI.create(httpUrl() + path).toURL().openStream()) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  public double metric(String name) throws IOException {
    return LiveDaemon.sum(get("/metrics"), name);
  }

  public void awaitMetric(String name, double value) {
    Program.waitUntil(() -> metric(name) == value);
  }

  /** Waits until it has published this many frames, and NATS has all that is in its journal. */
  public void awaitForwarded(int published) {
    awaitMetric("published_total", published);
    awaitMetric("nats_up", 1);
    awaitMetric("nats_unsent_frames", 0);
  }

  @Override
  public void close() {
    daemon.close();
    log.close();
    CloseHelper.quietCloseAll(sockets);
  }
}
