package io.refractd.tool.watch;

import io.refractd.format.record.LayoutReview;
import io.refractd.format.record.RecordField;
import io.refractd.format.record.RecordLayout;
import java.util.stream.Collectors;

/** Spells a record as one line, with its layout's own names and units. */
record RecordLine(RecordLayout layout, FramePrinter.Style style) {
  private static final int DIGITS = 13;

  /** The line that goes before all others; empty if there is none. */
  String heading() {
    return style == FramePrinter.Style.JSON
        ? ""
        : layout.fields().stream()
            .map(field -> cell(field, field.name()))
            .collect(Collectors.joining(style == FramePrinter.Style.CSV ? "," : " "));
  }

  String of(byte[] bytes, int at) {
    boolean isJson = style == FramePrinter.Style.JSON;
    String cells =
        layout.fields().stream()
            .map(
                field -> {
                  double value = field.inOwnUnit(field.value(bytes, at));
                  String absent = isJson ? "null" : "";
                  return cell(
                      field, Double.isFinite(value) ? LayoutReview.brief(value, DIGITS) : absent);
                })
            .collect(Collectors.joining(style == FramePrinter.Style.TABLE ? " " : ","));
    return isJson ? "{" + cells + "}" : cells;
  }

  private String cell(RecordField field, String text) {
    int width = Math.max(field.name().length(), field.span().bits() > 8 ? DIGITS + 2 : 0);
    return switch (style) {
      case TABLE -> " ".repeat(Math.max(0, width - text.length())) + text;
      case CSV -> text;
      case JSON -> "\"" + field.name() + "\":" + text;
    };
  }
}
