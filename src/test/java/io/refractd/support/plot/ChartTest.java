package io.refractd.support.plot;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Document;
import org.w3c.dom.Element;

class ChartTest {
  @Test
  void pointsLandOnTheirAxesAndNamesStayText(@TempDir Path directory) throws Exception {
    Chart chart =
        new Chart("a < b & c", Axis.linear("x"), Axis.log("y"))
            .line("line", new double[] {0, 5, 7, 10}, new double[] {1, 10, NaN, 100});
    Chart.write(directory.resolve("p.svg"), List.of(chart));
    Document svg =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(directory.resolve("p.svg").toFile());
    assertThat(((Element) svg.getElementsByTagName("polyline").item(0)).getAttribute("points"))
        .isEqualTo("76.0,288.0 313.0,164.0 550.0,40.0");
    assertThat(svg.getDocumentElement().getTextContent()).contains("a < b & c");
  }
}
