package io.refractd.format.file.tdm;

import java.io.IOException;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** Steps through a message that has been read once, and knows where in it each entry stands. */
final class EntryCursor {
  private final TdmSyntax syntax;
  private final Iterator<SegmentSeries> segments;
  private @Nullable SegmentSeries segment;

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
  @Nullable TdmEntry next() throws IOException {
    TdmEntry entry = syntax.next();

    startsSegment = false;
    isMisplacedComment = false;
    if (entry == null) {
      segment = null;
    } else if (entry.kind() != null) {
      records += segment == null ? 0 : 1;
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

  /** How many records that refraction changes, in any segment, come before this one. */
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
