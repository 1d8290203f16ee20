package io.refractd.atmosphere.source;

import io.refractd.air.IonosphereMaps;
import io.refractd.air.Site;
import io.refractd.atmosphere.AirSource;
import io.refractd.atmosphere.Contribution;
import io.refractd.atmosphere.Knowledge;
import io.refractd.atmosphere.Occasion;
import io.refractd.atmosphere.surface.WeatherReading;
import io.refractd.format.file.ionosphere.IonosphereFile;
import io.refractd.format.file.ionosphere.IonosphereProduct;
import io.refractd.support.text.DayTime;
import io.refractd.support.unit.Quantity;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;

/** Maps of the ionosphere, and GPS's broadcast model. Each sample takes the best that covers it. */
public final class IonosphereSource implements AirSource {
  public static final SourceKind<IonosphereProduct> KIND =
      new SourceKind<>(
          "ionosphere",
          "--ionosphere",
          "IONEX maps, or a RINEX navigation file",
          true,
          (file, scope, notes) -> read(file, scope.watchedSensors()),
          (files, scope) -> new IonosphereSource(files));

  private static final String AGE_HELP =
      "Time since a live content came, or since a file ended; infinite if there is none";

  private final List<IonosphereProduct> products;
  private final Contribution all;

  public IonosphereSource(List<IonosphereProduct> files) {
    products = new ArrayList<>(files);
    Collections.reverse(products);
    products.sort(IonosphereProduct.BEST_FIRST);
    for (int i = 0; i < products.size(); i++) {
      IonosphereProduct file = products.get(i);
      products.set(
          i,
          products.stream()
              .skip(i)
              .filter(next -> next.startNs() < file.startNs())
              .findFirst()
              .map(file::after)
              .orElse(file));
    }
    all = new Contribution(KIND.key(), "the ionosphere's files").withIonosphere(products);
  }

  private static SourceKind.Holding<IonosphereProduct> read(Path file, List<Site> sites)
      throws IOException {
    IonosphereProduct product = IonosphereFile.read(file, sites.toArray(Site[]::new));
    long bytes = product.content() instanceof IonosphereMaps maps ? maps.bytes() : 0;
    return new SourceKind.Holding<>(product, product.startNs(), product.endNs(), bytes);
  }

  @Override
  public List<Contribution> contribute(Occasion occasion, Consumer<String> notes) {
    return products.isEmpty() ? List.of() : List.of(all);
  }

  @Override
  public boolean followsTime() {
    return false;
  }

  @Override
  public Standing standing(Knowledge known, Occasion now) {
    // Files are chosen by the samples' tags, so their clock counts once one has come.
    long presentNs = now.tagNs() != 0 ? now.tagNs() : now.timeNs();
    List<Entry> entries = new ArrayList<>();
    IonosphereProduct best = null;
    for (IonosphereProduct file : products) {
      long timeNs = Math.max(file.startNs(), Math.min(file.endNs(), presentNs));
      double tecu =
          file.content().verticalTecu(timeNs, now.site().latitudeDeg(), now.site().longitudeDeg());
      boolean covers = timeNs == presentNs && !Double.isNaN(tecu);
      boolean inUse = covers && best == null && Double.isNaN(known.measuredTecu());
      String reason =
          covers
              ? inUse ? "the best source that covers this time" : "a better source is in use"
              : Double.isNaN(tecu)
                  ? "it does not cover the site"
                  : (timeNs < presentNs ? "it ended at " : "it starts at ") + DayTime.show(timeNs);
      double shown = Double.isNaN(tecu) ? 0 : Math.round(10 * tecu) / 10.0;
      entries.add(
          new Entry(
              Quantity.VERTICAL_TEC.key(),
              file.name(),
              shown,
              ageS(file, presentNs),
              covers,
              inUse,
              reason));
      best = best == null && covers ? file : best;
    }
    String lack =
        best == null
            ? "no file covers the site at this time"
            : best.isBroadcast() && !products.get(0).isBroadcast()
                ? "the maps do not cover this time, which leaves the broadcast model"
                : null;
    WeatherReading live = known.measured().get(Quantity.VERTICAL_TEC);
    return new Standing(
        entries,
        lack,
        List.of(
            age(
                "measured",
                live == null ? Double.POSITIVE_INFINITY : (now.nowNs() - live.arrivedNs()) / 1e9),
            age("maps", leastAgeS(false, presentNs)),
            age("broadcast", leastAgeS(true, presentNs))));
  }

  private double leastAgeS(boolean broadcast, long presentNs) {
    return products.stream()
        .filter(file -> file.isBroadcast() == broadcast)
        .mapToDouble(file -> ageS(file, presentNs))
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  private static double ageS(IonosphereProduct file, long presentNs) {
    return Math.max(0, Math.rint(((double) presentNs - file.endNs()) / 1e9));
  }

  private static Age age(String source, double seconds) {
    return new Age("ionosphere.age.seconds", AGE_HELP, List.of("source", source), seconds);
  }
}
