package io.refractd.format.file.tdm;

import io.refractd.format.file.tdm.TdmSyntax.Entry;
import java.util.Collection;
import java.util.EnumMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;

/**
 * The lines that are moved to the head of a segment's data, as comments: records that cannot be
 * read, and comments that stood among the records. KVN allows comments nowhere else in the data.
 */
final class HoistedComments {
  private final Map<Long, String> comments = new TreeMap<>();
  private final Map<Observable, Map<Long, String>> unreadable = new EnumMap<>(Observable.class);
  private boolean started;
  private boolean pastHead;

  /** Takes each entry after the metadata, in order. */
  void see(Entry entry) {
    if (!entry.key().equals(TdmSyntax.COMMENT)) {
      pastHead = started;
      started |= entry.key().equals(TdmSyntax.DATA_START);
    } else if (pastHead) {
      comments.put(entry.line(), entry.value());
    }
  }

  void addUnreadable(Entry entry, Observable kind) {
    unreadable
        .computeIfAbsent(kind, unused -> new TreeMap<>())
        .put(entry.line(), (entry.key() + " = " + entry.epoch() + " " + entry.value()).strip());
  }

  boolean isMisplacedComment(Entry entry) {
    return comments.containsKey(entry.line());
  }

  /** The comments, in the file's order. Records of a kind that is not rewritten stay in place. */
  Collection<String> texts(Predicate<Observable> rewritten) {
    Map<Long, String> all = new TreeMap<>(comments);
    unreadable.keySet().stream().filter(rewritten).map(unreadable::get).forEach(all::putAll);
    return all.values();
  }
}
