package io.refractd.format.file.tdm;

import io.refractd.format.file.PagedLongs;
import io.refractd.format.file.ScratchFile;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;

/**
 * The lines that are moved to the head of a segment's data, as comments: records that cannot be
 * read, and comments that stood among the records. KVN allows comments nowhere else in the data.
 */
final class HoistedComments {
  /** Each line's keyword and then its text, each as a length and its characters. */
  private final PagedLongs texts;

  /** Where each segment's lines start and end among those. */
  private final Map<SegmentSeries, long[]> bounds = new HashMap<>();

  HoistedComments(ScratchFile scratch) {
    texts = new PagedLongs(scratch);
  }

  void add(TdmEntry entry, SegmentSeries segment) {
    long[] its = bounds.computeIfAbsent(segment, unused -> new long[] {texts.size(), 0});
    put(entry.key());
    put(
        entry.kind() == null
            ? entry.value()
            : (entry.key() + " = " + entry.epoch() + " " + entry.value()).strip());
    its[1] = texts.size();
  }

  /** Writes a segment's lines. Records of a kind that is not rewritten stay in place. */
  void write(SegmentSeries segment, TdmSyntax syntax) throws IOException {
    long[] its = bounds.getOrDefault(segment, new long[2]);
    for (long at = its[0]; at < its[1]; at += texts.get(at) + 1) {
      Observable kind = Observable.of(get(at));
      at += texts.get(at) + 1;
      if (kind == null || segment.outcome(kind).isWhole()) {
        syntax.comment(get(at));
      }
    }
  }

  private void put(String text) {
    texts.add(text.length());
    text.chars().forEach(texts::add);
  }

  private String get(long at) {
    char[] chars = new char[(int) texts.get(at)];
    for (int i = 0; i < chars.length; i++) {
      chars[i] = (char) texts.get(at + 1 + i);
    }
    return new String(chars);
  }
}
