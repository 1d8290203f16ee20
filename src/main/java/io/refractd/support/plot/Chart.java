package io.refractd.support.plot;

import io.refractd.support.text.Decimals;
import io.refractd.support.text.MessageWording;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One panel of lines, points and bands. Charts are written as SVG by hand because Java's plotting
 * libraries need fonts and AWT, which a headless server lacks.
 */
public final class Chart {
  static final int WIDTH = 760;
  static final int HEIGHT = 340;
  private static final int LEFT = 76;
  private static final int RIGHT = WIDTH - 210;
  private static final int TOP = 40;
  private static final int BOTTOM = HEIGHT - 52;

  /** Okabe and Ito's colours, which colour-blind readers can tell apart. */
  private static final List<String> COLOURS =
      List.of("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#444444");

  private enum Style {
    LINE,
    POINTS,
    BAND
  }

  private record Point(double x, double y) {}

  private record Series(String name, Style style, List<Point> points) {}

  private final String title;
  private final Axis across;
  private final Axis up;
  private final List<Series> series = new ArrayList<>();

  public Chart(String title, Axis across, Axis up) {
    this.title = title;
    this.across = across;
    this.up = up;
  }

  /** Points that an axis cannot show, such as NaN, are left out. */
  public Chart line(String name, double[] x, double[] y) {
    return keep(name, Style.LINE, points(x, y));
  }

  public Chart dots(String name, double[] x, double[] y) {
    return keep(name, Style.POINTS, points(x, y));
  }

  public Chart band(String name, double[] x, double[] low, double[] high) {
    List<Point> outline = new ArrayList<>(points(x, high));
    Collections.reverse(outline);
    outline.addAll(points(x, low));
    return keep(name, Style.BAND, outline);
  }

  /** Writes charts one above the other. */
  public static void write(Path file, List<Chart> charts) throws IOException {
    int height = HEIGHT * charts.size();
    StringBuilder svg = new StringBuilder();
    add(
        svg,
        "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' viewBox='0 0 %1$d %2$d'",
        WIDTH,
        height);
    add(
        svg,
        " font-family='sans-serif' font-size='12'><rect width='100%%' height='100%%'"
            + " fill='white'/>");
    for (int i = 0; i < charts.size(); i++) {
      add(svg, "<g transform='translate(0 %d)'>", HEIGHT * i);
      charts.get(i).draw(svg);
      add(svg, "</g>");
    }
    try {
      Files.writeString(file, svg + "</svg>\n");
    } catch (IOException e) {
      throw new IOException(file + ": " + MessageWording.cause(e), e);
    }
  }

  /**
   * Refuses a file name that promises another format, before any work is done.
   *
   * @throws IllegalArgumentException with a message for the user
   */
  public static void requireSvg(@Nullable Path file) {
    if (file != null && !file.toString().toLowerCase(Locale.ROOT).endsWith(".svg")) {
      throw new IllegalArgumentException("plots are SVG, so " + file + " must end in .svg");
    }
  }

  private List<Point> points(double[] x, double[] y) {
    return IntStream.range(0, x.length)
        .filter(i -> across.canShow(x[i]) && up.canShow(y[i]))
        .mapToObj(i -> new Point(x[i], y[i]))
        .toList();
  }

  private Chart keep(String name, Style style, List<Point> points) {
    if (!points.isEmpty()) {
      series.add(new Series(name, style, points));
    }
    return this;
  }

  private void draw(StringBuilder svg) {
    List<Point> all = series.stream().flatMap(s -> s.points().stream()).toList();
    Axis.Scale x = across.fit(all.stream().mapToDouble(Point::x).summaryStatistics(), LEFT, RIGHT);
    Axis.Scale y = up.fit(all.stream().mapToDouble(Point::y).summaryStatistics(), BOTTOM, TOP);
    for (double tick : x.ticks()) {
      add(svg, "<path d='M%.1f %dV%d' stroke='#ddd'/>", x.place(tick), TOP, BOTTOM);
      text(svg, x.place(tick), BOTTOM + 17, "text-anchor='middle'", Decimals.plain(tick));
    }
    for (double tick : y.ticks()) {
      add(svg, "<path d='M%d %.1fH%d' stroke='#ddd'/>", LEFT, y.place(tick), RIGHT);
      text(svg, LEFT - 6, y.place(tick) + 4, "text-anchor='end'", Decimals.plain(tick));
    }
    add(svg, "<path d='M%d %dV%dH%d' stroke='#555' fill='none'/>", LEFT, TOP, BOTTOM, RIGHT);
    text(svg, LEFT, 24, "font-size='15' font-weight='bold'", title);
    text(svg, (LEFT + RIGHT) / 2.0, BOTTOM + 38, "text-anchor='middle'", across.label());
    text(
        svg, -(TOP + BOTTOM) / 2.0, 16, "text-anchor='middle' transform='rotate(-90)'", up.label());
    for (int i = 0; i < series.size(); i++) {
      Series one = series.get(i);
      String colour = COLOURS.get(i % COLOURS.size());
      String dashes = i < COLOURS.size() ? "none" : "6 4";
      List<Point> placed =
          one.points().stream().map(p -> new Point(x.place(p.x()), y.place(p.y()))).toList();
      mark(svg, one.style(), colour, dashes, placed);
      double keyY = TOP + 8 + 19 * i;
      Point left = new Point(RIGHT + 12, keyY);
      Point right = new Point(RIGHT + 32, keyY);
      mark(
          svg,
          one.style(),
          colour,
          dashes,
          one.style() == Style.BAND
              ? List.of(
                  new Point(left.x(), keyY - 5),
                  new Point(right.x(), keyY - 5),
                  new Point(right.x(), keyY + 5),
                  new Point(left.x(), keyY + 5))
              : one.style() == Style.LINE
                  ? List.of(left, right)
                  : List.of(new Point(RIGHT + 22, keyY)));
      text(svg, RIGHT + 38, keyY + 4, "", one.name());
    }
  }

  private static void mark(
      StringBuilder svg, Style style, String colour, String dashes, List<Point> points) {
    String list =
        points.stream()
            .map(p -> Decimals.fixed(p.x(), 1) + "," + Decimals.fixed(p.y(), 1))
            .distinct()
            .collect(Collectors.joining(" "));
    switch (style) {
      case LINE ->
          add(
              svg,
              "<polyline points='%s' fill='none' stroke='%s' stroke-width='2'"
                  + " stroke-dasharray='%s'/>",
              list,
              colour,
              dashes);
      case BAND -> add(svg, "<polygon points='%s' fill='%s' opacity='0.2'/>", list, colour);
      case POINTS ->
          points.forEach(
              p ->
                  add(
                      svg,
                      "<circle cx='%.1f' cy='%.1f' r='3.5' fill='%s'/>",
                      p.x(),
                      p.y(),
                      colour));
    }
  }

  private static void text(StringBuilder svg, double x, double y, String attributes, String text) {
    String safe = text.replace("&", "&amp;").replace("<", "&lt;");
    add(svg, "<text x='%.1f' y='%.1f' %s>%s</text>", x, y, attributes, safe);
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static void add(StringBuilder svg, String format, Object... values) {
    svg.append(String.format(Locale.ROOT, format, values)).append('\n');
  }
}
