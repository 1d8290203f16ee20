package io.refractd.format.file;

/** Receives the faults of a file that can be read all the same. Line 0 means the whole file. */
public interface FileRemarks {
  /** Discards everything. It is for reading a file again, when its faults are already reported. */
  FileRemarks IGNORED =
      new FileRemarks() {
        @Override
        public void complain(long line, String cause) {}

        @Override
        public void warn(long line, String text) {}
      };

  /** Something could not be used. */
  void complain(long line, String cause);

  /** Nothing was lost, but the user should know. */
  void warn(long line, String text);
}
