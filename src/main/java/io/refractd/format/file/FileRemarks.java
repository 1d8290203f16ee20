package io.refractd.format.file;

/** Hears what is wrong with a file that can be read all the same. Line 0 is the whole file. */
public interface FileRemarks {
  /** For a second reading of what has been remarked on already. */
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
