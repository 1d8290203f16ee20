package io.refractd.format.file.tdm;

import io.refractd.format.file.FileKind;
import io.refractd.format.file.RereadableInput;
import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/**
 * A message as a run of entries, whether KVN or XML. Given an output, it copies the message there
 * as it is read, with any change made to the entry last given.
 */
interface TdmSyntax {
  String META_START = "META_START";
  String META_STOP = "META_STOP";

  /** Only KVN has this entry. */
  String DATA_START = "DATA_START";

  String DATA_STOP = "DATA_STOP";
  String COMMENT = "COMMENT";

  /** The key of what could not be read; its value is the cause. */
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
   * Takes an entry out of the data. XML leaves a comment of its own kind in its place; KVN allows
   * none there, so see {@link DisplacedRecords}.
   */
  void remove();
}
