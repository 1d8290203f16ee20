package io.refractd.format.file.tdm;

import java.io.IOException;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** Steps through a message that has been read once, and knows where in it each entry stands. */
final class EntryCursor {
  private final TdmSyntax syntax;
  private final Iterator<SegmentSeries> segments;
  private @Nullable SegmentSeries segment;
  private @Nullable Observable kind;
  private boolean startsSegment;
  private boolean hasStarted;
  private boolean isPastHead;
  private boolean isMisplacedComment;
  private long records;

  EntryCursor(MessageLookAhead message, TdmSyntax syntax) {
    this.syntax = syntax;
    segments = message.segments().iterator();
  }

  /** The next entry, or null at the end. */
  @Nullable Entry next() throws IOException {
    Entry entry = syntax.next();
    kind = entry == null ? null : entry.kind();
    startsSegment = false;
    isMisplacedComment = false;
    if (entry == null) {
      segment = null;
    } else if (kind != null) {
      records++;
      isPastHead = hasStarted;
    } else if (entry.is(TdmSyntax.META_START) && segments.hasNext()) {
      segment = segments.next();
      startsSegment = true;
      hasStarted = false;
      isPastHead = false;
    } else if (entry.is(TdmSyntax.DATA_STOP)) {
      segment = null;
    } else if (entry.is(TdmSyntax.COMMENT)) {
      isMisplacedComment = isPastHead && segment != null;
    } else if (!entry.is(TdmSyntax.DAMAGE)) {
      isPastHead = hasStarted;
      hasStarted =
          entry.is(TdmSyntax.DATA_START) || (hasStarted && !entry.is(TdmSyntax.META_START));
    }
    return entry;
  }

  @Nullable SegmentSeries segment() {
    return segment;
  }

  /** Null unless the entry is a record that refraction changes. */
  @Nullable Observable kind() {
    return kind;
  }

  /** How many such records come before this one. */
  long recordIndex() {
    return records - 1;
  }

  boolean startsSegment() {
    return startsSegment;
  }

  /** Whether it is a comment among the records. KVN allows them only at the head of the data. */
  boolean isMisplacedComment() {
    return isMisplacedComment;
  }
}
