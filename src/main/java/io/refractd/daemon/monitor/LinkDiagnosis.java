package io.refractd.daemon.monitor;

import io.refractd.daemon.engine.DuplicateFilter;
import io.refractd.daemon.engine.InputIntake;
import io.refractd.daemon.link.LinkState;
import io.refractd.daemon.monitor.StatusReport.Line;
import io.refractd.daemon.monitor.StatusReport.State;
import io.refractd.station.Endpoint;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Works out the state of each input and output at one moment, and the reason for it. */
record LinkDiagnosis(RunningStation running, Moment now) {
  private static final double REFUSAL_SHOWN_S = 60;

  /**
   * Says why weather is missing. It reports on the inputs that have given weather before, or else
   * on those that carry only weather, or else on all that could carry it.
   */
  String weatherCause() {
    List<RunningStation.Input> able =
        running.inputs().stream().filter(input -> input.format().carriesWeather()).toList();
    List<RunningStation.Input> suspects =
        Stream.<Predicate<RunningStation.Input>>of(
                input -> input.intake().hasGivenWeather(), this::carriesNoSamples, input -> true)
            .map(test -> able.stream().filter(test).toList())
            .filter(found -> !found.isEmpty())
            .findFirst()
            .orElse(List.of());
    return suspects.isEmpty()
        ? "no input carries weather"
        : suspects.stream().map(this::whyNoWeather).collect(Collectors.joining("; "));
  }

  private boolean carriesNoSamples(RunningStation.Input input) {
    return running.station().sensors().stream()
        .noneMatch(sensor -> input.format().carriesMeasurementsOf(sensor.id()));
  }

  private String whyNoWeather(RunningStation.Input input) {
    Line line = input(input);
    if (line.state().compareTo(State.OK) <= 0) {
      return "none comes from " + line.name() + unused(input);
    }
    boolean named = line.reason().contains(input.link().endpoint().host());
    return named ? line.reason() : line.name() + ": " + line.reason();
  }

  Line input(RunningStation.Input input) {
    LinkState link = input.link();
    InputIntake.Rejection rejection = input.intake().lastRejection();
    OptionalLong heardNs = input.intake().heardNs();
    if (link.connections.get() == 0 && link.endpoint().isLine()) {
      return line(link, State.ALARM, link.trouble());
    }
    if (rejection != null && now.ageS(rejection.atNs()) < REFUSAL_SHOWN_S) {
      return line(
          link,
          State.WARNING,
          "rejected " + now.since(rejection.atNs()) + " ago: " + rejection.cause());
    }
    if (heardNs.isPresent() && now.isRecent(heardNs.getAsLong())) {
      DuplicateFilter.Member copies = input.intake().copies();
      if (copies != null && copies.lacksCopies()) {
        String group = copies.group();
        return line(link, State.WARNING, "'" + group + "' comes only once; is a network down?");
      }
      return line(link, State.OK, "receiving" + unused(input));
    }
    String span = heardNs.isPresent() ? " for " + now.since(heardNs.getAsLong()) : " yet";
    if (!unused(input).isEmpty()) {
      return quiet(link, "nothing usable" + span + unused(input));
    }
    return quiet(link, (heardNs.isPresent() ? "silent" : "nothing has come") + span);
  }

  private String unused(RunningStation.Input input) {
    List<String> names = input.intake().unusedMessages().names(now.ns());
    return names.isEmpty() ? "" : " (not used: " + String.join(", ", names) + ")";
  }

  Line output(LinkState link) {
    LinkState.Event loss = link.lastLoss();
    long connections = link.connections.get();
    boolean lost = loss != null && now.ageS(loss.atNs()) < StationDiagnosis.LOSS_SHOWN_S;
    if (link.endpoint().scheme() == Endpoint.Scheme.NATS && (connections == 0 || !lost)) {
      String waiting = "; " + link.unsent() + " frames wait in the journal";
      return connections == 0
          ? line(link, State.ALARM, link.trouble() + waiting)
          : line(link, State.OK, "forwarding" + (link.unsent() > 0 ? waiting : ""));
    }
    long dropped = link.dropped.get();
    if (link.endpoint().isLine() && connections == 0) {
      return line(link, State.ALARM, link.trouble() + "; " + dropped + " frames dropped so far");
    }
    if (dropped > 0 && now.ageS(link.droppedNs()) < StationDiagnosis.LOSS_SHOWN_S) {
      String when = " frames dropped, the last " + now.since(link.droppedNs()) + " ago";
      return line(link, State.WARNING, dropped + when + ": the line was too slow, or down");
    }
    if (loss != null && lost) {
      return line(link, State.WARNING, now.since(loss.atNs()) + " ago, " + loss.text());
    }
    if (link.endpoint().scheme() == Endpoint.Scheme.UDP || link.endpoint().isLine()) {
      return line(link, State.OK, "sending");
    }
    return connections == 0
        ? quiet(link, "no subscriber")
        : line(link, State.OK, connections + (connections == 1 ? " subscriber" : " subscribers"));
  }

  /** Reports a quiet link as idle, or with a warning if a peer was lately turned away. */
  private Line quiet(LinkState link, String reason) {
    LinkState.Event refusal = link.lastRefusal();
    return refusal != null && now.ageS(refusal.atNs()) < REFUSAL_SHOWN_S
        ? line(link, State.WARNING, reason + ": " + refusal.text())
        : line(link, State.IDLE, reason);
  }

  private static Line line(LinkState link, State state, String reason) {
    return new Line(
        link.url(), state, reason, link.peers().stream().map(LinkDiagnosis::peer).toList());
  }

  private static Line peer(LinkState.Peer peer) {
    return peer.blocked()
        ? new Line(peer.name(), State.WARNING, "is not keeping up", List.of())
        : new Line(peer.name(), State.OK, peer.doing(), List.of());
  }
}
