package io.refractd.tool.watch;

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
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The output to be watched, and what is needed to connect to it.
 *
 * @param url the output; if null, the best of the station file's outputs
 * @param resume where to fill gaps in UDP; if null, the station file's resume output
 * @param station the station to take from NATS, or {@code *} for all
 */
public record WatchTarget(
    @Nullable String url,
    @Nullable String resume,
    List<Station.Output> outputs,
    String station,
    Identity identity) {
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
              credentials != null ? credentials : output.access().credentials()));
    }
  }

  /** Prints frames until the printer or the time is done, and says whether none was missed. */
  public boolean watch(
      StreamPosition from, FramePrinter printer, double seconds, Consumer<String> messages)
      throws IOException {
    Endpoint output = identity.applyTo(url != null ? Endpoint.parse(url) : best());
    outputs.stream()
        .filter(one -> printer.layout() == null && one.endpoint().url().equals(output.url()))
        .flatMap(one -> Stream.ofNullable(one.layout()))
        .forEach(printer::expect);
    Optional<Endpoint> filler =
        resume != null
            ? Optional.of(Endpoint.parse(resume))
            : outputs.stream()
                .filter(o -> o.resume() && o.format() == OutputFormat.NATIVE)
                .map(Station.Output::endpoint)
                .findFirst();
    try (Log log = new Log(messages)) {
      if (output.scheme() == Endpoint.Scheme.NATS) {
        NatsSubscriber subscriber = subscribeToNats(output, from, printer, log);
        try (subscriber) {
          log.announce("watching " + output);
          printer.await(seconds);
          subscriber.checkAdmitted();
          return true;
        }
      }
      Endpoint gaps = filler.map(identity::applyTo).orElse(null);
      try (StreamSubscriber subscriber = new StreamSubscriber(output, gaps, from, log, printer)) {
        log.announce("watching " + output);
        printer.await(seconds);
        return subscriber.missed() == 0;
      }
    }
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
          new AnyFormatDecoder(printer, warnings::say).decode(bytes, 0, bytes.length);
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
