package io.refractd.format.file.tdm;

import io.refractd.format.file.FileKind;
import io.refractd.format.file.RereadableInput;
import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a message in KVN or XML as a series of entries. Given an output, it copies the message
 * there as it reads, with any change made to the latest entry.
 */
interface TdmSyntax {
  String META_START = "META_START";
  String META_STOP = "META_STOP";

  /** Only KVN has this entry. */
  String DATA_START = "DATA_START";

  String DATA_STOP = "DATA_STOP";
  String COMMENT = "COMMENT";

  /** The key of an entry that could not be read. Its value says why. */
  String DAMAGE = "?";

  /**
   * A keyword with its value.
   *
   * @param epoch empty unless it is a data record
   */
  record Entry(long line, String key, String epoch, String value) {}

  static TdmSyntax open(RereadableInput input, @Nullable OutputStream out) throws IOException {
    return FileKind.isXml(input.bytes())
        ? new XmlSyntax(input, out)
        : new KvnSyntax(input.text(), out);
  }

  /** The next entry, or null at the end. */
  @Nullable Entry next() throws IOException;

  /** Gives a data record another value. */
  void replace(String value);

  /** Adds a comment after the entry. */
  void comment(String text);

  /**
   * Removes the entry from the data. XML leaves an XML comment in its place. KVN allows no comment
   * there, so {@link HoistedComments} keeps it.
   */
  void remove();
}
