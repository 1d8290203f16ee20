package io.refractd.tool.watch;

import io.refractd.client.Subscriber;
import io.refractd.daemon.link.LinkState;
import io.refractd.sample.frame.ResumeRequest;
import io.refractd.sample.frame.StreamPosition;
import io.refractd.station.AccessRules;
import io.refractd.station.Endpoint;
import io.refractd.station.OutputFormat;
import io.refractd.station.Station;
import io.refractd.station.TlsFiles;
import io.refractd.support.log.Log;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The outputs to be watched, and what is needed to connect to them.
 *
 * @param urls the outputs, which are merged; if none, the best of the station file's outputs
 * @param resumes where to fill gaps in each UDP output; if none, the station file's resume output
 * @param station the station to take from NATS, or {@code *} for all
 */
public record WatchTarget(
    List<String> urls,
    List<String> resumes,
    List<Station.Output> outputs,
    String station,
    Identity identity) {
  static final String ONLY_NATIVE =
      "only native outputs by UDP, TCP or a serial port can be merged";

  /** The files with which this end proves who it is, and checks the other end. */
  public record Identity(
      @Nullable Path credentials,
      @Nullable Path ca,
      @Nullable Path certificate,
      @Nullable Path key) {
    /** Returns the endpoint with this end's files, since a listener's certificate is not ours. */
    Endpoint applyTo(Endpoint output) {
      if (ca == null
          && (certificate != null
              || key != null
              || (output.access().tls() != null && output.scheme() == Endpoint.Scheme.TCP))) {
        throw new IllegalArgumentException("TLS needs --tls-ca, --tls-certificate and --tls-key");
      }
      TlsFiles tls = ca == null ? output.access().tls() : new TlsFiles(certificate, key, ca);
      if (tls != null) {
        tls.context(false);
      }
      return output.with(
          new AccessRules(
              List.of(),
              tls,
              AccessRules.OPEN.mostConnections(),
              credentials != null ? credentials : output.access().credentials(),
              List.of()));
    }
  }

  /** Prints frames until the printer or the time is done, and says whether none was missed. */
  public boolean watch(
      StreamPosition from, FramePrinter printer, double seconds, Consumer<String> messages)
      throws IOException {
    List<Endpoint> watched =
        (urls.isEmpty() ? Stream.of(best()) : urls.stream().map(Endpoint::parse))
            .map(identity::applyTo)
            .toList();
    Endpoint output = watched.get(0);
    outputs.stream()
        .filter(one -> printer.layout() == null && one.endpoint().url().equals(output.url()))
        .flatMap(one -> Stream.ofNullable(one.layout()))
        .forEach(printer::expect);
    boolean nats = watched.stream().anyMatch(one -> one.scheme() == Endpoint.Scheme.NATS);
    if (watched.size() > 1 && (nats || printer.layout() != null)) {
      throw new IllegalArgumentException(ONLY_NATIVE);
    }
    try (Log log = new Log(messages)) {
      if (!nats) {
        return new StreamWatch(watched, printer, log).run(settings(watched, from), seconds);
      }
      NatsSubscriber subscriber = subscribeToNats(output, from, printer, log);
      try (subscriber) {
        log.announce("watching " + output);
        printer.await(seconds);
        subscriber.checkAdmitted();
        return true;
      }
    }
  }

  private Subscriber.Builder settings(List<Endpoint> watched, StreamPosition from) {
    Subscriber.Builder settings =
        Subscriber.to(watched.stream().map(Endpoint::url).toArray(String[]::new))
            .startAt(from.run(), from.sequence());
    List<Endpoint> lossy =
        watched.stream().filter(one -> one.scheme() == Endpoint.Scheme.UDP).toList();
    List<Endpoint> fillers = fillers(watched.size() == 1);
    if (fillers.size() != lossy.size() && resumes.size() > (watched.size() == 1 ? 1 : 0)) {
      throw new IllegalArgumentException("give one --resume for each udp:// URL, in their order");
    }
    for (int i = 0; i < Math.min(lossy.size(), fillers.size()); i++) {
      settings.fillGaps(lossy.get(i).url(), fillers.get(i).url());
    }
    TlsFiles tls = watched.get(0).access().tls();
    return tls == null ? settings : settings.tls(tls.context(false).context());
  }

  /** A station file describes one daemon, so its resume output cannot serve a pair. */
  private List<Endpoint> fillers(boolean single) {
    Stream<Endpoint> configured =
        outputs.stream()
            .filter(o -> single && o.resume() && o.format() == OutputFormat.NATIVE)
            .map(Station.Output::endpoint)
            .limit(1);
    return (resumes.isEmpty() ? configured : resumes.stream().map(Endpoint::parse))
        .map(identity::applyTo)
        .toList();
  }

  private NatsSubscriber subscribeToNats(
      Endpoint server, StreamPosition from, FramePrinter printer, Log log) {
    boolean live = from.sequence() == ResumeRequest.LIVE;
    printer.keepOnly(
        frame ->
            (live || frame.sequence() >= from.sequence())
                && (from.run() == 0 || frame.run() == from.run()));
    Log.Topic warnings = log.topic(server.url());
    return new NatsSubscriber(
        new LinkState(server, log),
        station,
        !live,
        (sender, bytes) -> {
          printer.from(sender);
          new AnyFormatDecoder(printer, warnings::say).write(bytes, 0, bytes.length);
        });
  }

  private Endpoint best() {
    return outputs.stream()
        .min(
            Comparator.comparing((Station.Output o) -> o.format() != OutputFormat.NATIVE)
                .thenComparing(o -> o.endpoint().scheme() == Endpoint.Scheme.NATS)
                .thenComparing(o -> !o.resume())
                .thenComparing(o -> o.endpoint().scheme() != Endpoint.Scheme.TCP))
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "give a URL, such as tcp://127.0.0.1:7501, or --config"))
        .endpoint();
  }
}
