package io.refractd.bench;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.orekit.data.DataContext;
import org.orekit.data.DataSource;
import org.orekit.files.ccsds.ndm.ParserBuilder;
import org.orekit.files.ccsds.ndm.WriterBuilder;
import org.orekit.files.ccsds.utils.generation.Generator;
import org.orekit.files.ccsds.utils.generation.KvnGenerator;
import org.orekit.files.ilrs.CRD;
import org.orekit.files.ilrs.CRDHeader;
import org.orekit.files.ilrs.CRDParser;
import org.orekit.time.DateComponents;
import org.orekit.time.OffsetModel;

/** The peer for tracking files: Orekit reads one and writes it out again, and corrects nothing. */
public final class OrekitCopy {
  private OrekitCopy() {}

  /** Takes {@code crd} or {@code tdm}, and the file. */
  public static void main(String[] args) throws IOException {
    DataContext.getDefault()
        .getTimeScales()
        .addUTCTAIOffsetsLoader(() -> List.of(new OffsetModel(new DateComponents(2017, 1, 1), 37)));
    DataSource source = new DataSource(args[1]);
    try (Writer out =
        new BufferedWriter(new OutputStreamWriter(System.out, StandardCharsets.UTF_8), 1 << 16)) {
      if (args[0].equals("crd")) {
        PrintWriter lines = new PrintWriter(out);
        new CRDParser().parse(source).getDataBlocks().forEach(one -> write(one, lines));
        lines.println("H9");
        return;
      }
      try (Generator kvn = new KvnGenerator(out, 0, "copy", 86_400, 0)) {
        new WriterBuilder()
            .buildTdmWriter()
            .writeMessage(kvn, new ParserBuilder().buildTdmParser().parseMessage(source));
      }
    }
  }

  /** Orekit has no writer of whole CRD files, but each record can print itself. */
  private static void write(CRD.CRDDataBlock session, PrintWriter out) {
    CRDHeader header = session.getHeader();
    out.println(header.getH1CrdString());
    out.println(header.getH2CrdString());
    out.println(header.getH3CrdString());
    out.println(header.getH4CrdString());
    out.println(session.getConfigurationRecords().getSystemRecord().toCrdString());
    session.getMeteoData().getData().forEach(record -> out.println(record.toCrdString()));
    session.getAnglesData().forEach(record -> out.println(record.toCrdString()));
    session.getRangeData().forEach(record -> out.println(record.toCrdString()));
    out.println("H8");
  }
}
