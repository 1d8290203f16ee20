package io.refractd.format.file;

import io.refractd.format.wire.FrameField;
import io.refractd.sample.FrameFlag;
import io.refractd.sample.Sample;
import io.refractd.support.text.TextBuffer;

/**
 * Counts the successes and failures in a group of values that a format can mark as corrected only
 * as a whole: a CRD session, or one kind of record in a TDM segment.
 */
public final class GroupOutcome {
  private long count;
  private long failures;
  private long firstFailureLine;
  private int flags;
  private boolean isCalibrated;
  private String model = "";

  /** Takes a value, with whether it was corrected, and whether a calibration had a part in that. */
  public void add(long line, Sample frame, boolean corrected, boolean calibrated) {
    count++;
    isCalibrated |= calibrated;
    if (corrected) {
      flags |= frame.flags() & ~FrameFlag.ALREADY_CORRECTED.mask();
      model = model.isEmpty() ? FrameField.MODEL.text(frame) : model;
    } else if (failures++ == 0) {
      firstFailureLine = line;
    }
  }

  /** Whether there are values, and all were corrected. */
  public boolean isWhole() {
    return count > 0 && failures == 0;
  }

  public boolean isCalibrated() {
    return isCalibrated;
  }

  public boolean hasFailures() {
    return failures > 0;
  }

  /** Complains if any value failed, so that the group stays uncorrected. Its name is a plural. */
  public void report(String group, FileRemarks remarks) {
    if (hasFailures()) {
      remarks.complain(
          firstFailureLine,
          "%s are written as they came, and not marked corrected: %s of %s could not be corrected"
              .formatted(group, failures, count));
    }
  }

  /** The model, and each flag that any value had, for a comment. */
  public String note() {
    TextBuffer note = new TextBuffer(64).add(model).add(flags == 0 ? "" : ", ");
    return FrameFlag.addNames(flags, "", '|', note).toString();
  }
}
