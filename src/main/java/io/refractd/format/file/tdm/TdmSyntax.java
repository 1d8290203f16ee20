package io.refractd.format.file.tdm;

import io.refractd.format.file.FileKind;
import io.refractd.format.file.RereadableInput;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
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

  static TdmSyntax open(RereadableInput input, @Nullable OutputStream out) throws IOException {
    return FileKind.isXml(input.bytes())
        ? new XmlSyntax(input, out)
        : new KvnSyntax(input.text(), out);
  }

  /** The next entry, or null at the end. */
  @Nullable TdmEntry next() throws IOException;

  /** Gives a data record another value. */
  void replace(String value) throws IOException;

  /** The same for a value that is counted in units of its last decimal. */
  default void replace(long units, int decimals) throws IOException {
    replace(BigDecimal.valueOf(units, decimals).toPlainString());
  }

  /** Gives a keyword of the metadata another value. */
  void set(String key, String value) throws IOException;

  /** Adds a comment after the entry. */
  void comment(String text) throws IOException;

  /**
   * Removes the entry from the data. XML leaves an XML comment in its place. KVN allows no comment
   * there, so {@link TdmRewriter} moves it.
   */
  void remove();
}
