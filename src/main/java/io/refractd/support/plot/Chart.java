package io.refractd.support.plot;

import io.refractd.support.text.Decimals;
import io.refractd.support.text.TextFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Formatter;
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
    Formatter svg = new Formatter(Locale.ROOT);
    svg.format(
        "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' viewBox='0 0 %1$d %2$d'\n",
        WIDTH, height);
    svg.format(
        " font-family='sans-serif' font-size='12'><rect width='100%%' height='100%%'"
            + " fill='white'/>\n");
    for (int i = 0; i < charts.size(); i++) {
      svg.format("<g transform='translate(0 %d)'>\n", HEIGHT * i);
      charts.get(i).draw(svg);
      svg.format("</g>\n");
    }
    TextFiles.write(file, svg.format("</svg>\n").toString());
  }

  /** Refuses a file name that promises another format, before any work is done. */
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

  private void draw(Formatter svg) {
    List<Point> all = series.stream().flatMap(s -> s.points().stream()).toList();
    Axis.Scale x = across.fit(all.stream().mapToDouble(Point::x).summaryStatistics(), LEFT, RIGHT);
    Axis.Scale y = up.fit(all.stream().mapToDouble(Point::y).summaryStatistics(), BOTTOM, TOP);
    for (double tick : x.ticks()) {
      svg.format("<path d='M%.1f %dV%d' stroke='#ddd'/>\n", x.place(tick), TOP, BOTTOM);
      text(svg, x.place(tick), BOTTOM + 17, "text-anchor='middle'", Decimals.plain(tick));
    }
    for (double tick : y.ticks()) {
      svg.format("<path d='M%d %.1fH%d' stroke='#ddd'/>\n", LEFT, y.place(tick), RIGHT);
      text(svg, LEFT - 6, y.place(tick) + 4, "text-anchor='end'", Decimals.plain(tick));
    }
    svg.format("<path d='M%d %dV%dH%d' stroke='#555' fill='none'/>\n", LEFT, TOP, BOTTOM, RIGHT);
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
      mark(svg, one.style(), colour, dashes, keySymbol(one.style(), RIGHT + 12, RIGHT + 32, keyY));
      text(svg, RIGHT + 38, keyY + 4, "", one.name());
    }
  }

  private static List<Point> keySymbol(Style style, double left, double right, double y) {
    return switch (style) {
      case LINE -> List.of(new Point(left, y), new Point(right, y));
      case POINTS -> List.of(new Point((left + right) / 2, y));
      case BAND ->
          List.of(
              new Point(left, y - 5),
              new Point(right, y - 5),
              new Point(right, y + 5),
              new Point(left, y + 5));
    };
  }

  private static void mark(
      Formatter svg, Style style, String colour, String dashes, List<Point> points) {
    String list =
        points.stream()
            .map(p -> Decimals.fixed(p.x(), 1) + "," + Decimals.fixed(p.y(), 1))
            .distinct()
            .collect(Collectors.joining(" "));
    switch (style) {
      case LINE ->
          svg.format(
              "<polyline points='%s' fill='none' stroke='%s' stroke-width='2'"
                  + " stroke-dasharray='%s'/>\n",
              list, colour, dashes);
      case BAND -> svg.format("<polygon points='%s' fill='%s' opacity='0.2'/>\n", list, colour);
      case POINTS ->
          points.forEach(
              p ->
                  svg.format(
                      "<circle cx='%.1f' cy='%.1f' r='3.5' fill='%s'/>\n", p.x(), p.y(), colour));
    }
  }

  private static void text(Formatter svg, double x, double y, String attributes, String text) {
    String safe = text.replace("&", "&amp;").replace("<", "&lt;");
    svg.format("<text x='%.1f' y='%.1f' %s>%s</text>\n", x, y, attributes, safe);
  }
}
