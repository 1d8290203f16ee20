package io.refractd.tool.correct;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.model.ModelName;
import io.refractd.testing.Run;
import io.refractd.testing.Table;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Rows with no range. The true elevations are those of independently traced CRPL rays. */
class AnglesAloneTest {
  private static final String CRPL = "correct - --atmosphere crpl --angles-alone ";
  private static final String HEADER = "time,target,range_m,elevation_deg\n";
  private static final String QUICK = "correct - --atmosphere crpl --refractivity-n 313";

  private static List<Table.Row> rays() {
    return Table.reference("computed-crpl-rays.csv").stream()
        .filter(ray -> ray.get("elevation_deg") >= 1 && ray.get("elevation_deg") < 90)
        .toList();
  }

  private static String at(int seconds, int target, String range) {
    return (1_700_000_000 + seconds) + "," + target + "," + range + ",5\n";
  }

  @Test
  void aFarTargetGetsTheWholeBendingAndASigmaThatCoversAnyRangeAllowed() {
    for (double nearestM : new double[] {0, 5e5}) {
      List<Table.Row> rays = rays().stream().filter(ray -> ray.get("range_m") > nearestM).toList();
      StringBuilder rows = new StringBuilder("refractivity_n,elevation_deg\n");
      rays.forEach(
          ray -> rows.append(ray.get("refractivity_n") + "," + ray.get("elevation_deg") + "\n"));
      List<Table.Row> results =
          Run.of(rows.toString(), CRPL + "far-target --nearest-range-m " + nearestM).rows();
      assertThat(results).hasSameSizeAs(rays).hasSizeGreaterThan(20);
      for (int i = 0; i < rays.size(); i++) {
        Table.Row ray = rays.get(i);
        Table.Row result = results.get(i);
        double correctionDeg = result.get("elevation_correction_deg");
        assertThat(result.text("flags")).isEqualTo("far-target");
        assertThat(result.text("true_range_m") + result.text("range_sigma_m")).isEmpty();
        assertThat(correctionDeg)
            .isCloseTo(
                ray.get("elevation_correction_deg"), within(2 * result.get("elevation_sigma_deg")));
        if (ray.get("target_height_m") > 2e5) {
          assertThat(correctionDeg).isCloseTo(ray.get("bending_deg"), within(2e-6));
        }
        if (nearestM > 0) {
          assertThat(result.get("elevation_sigma_deg")).isLessThan(0.2 * correctionDeg);
        }
      }
    }
  }

  @Test
  void theLastRangeGivesThatRangesAngle() {
    Table.Row ray = rays().get(0);
    String angles = "," + ray.get("elevation_deg") + ",300\n";
    String rows =
        "time,range_m,elevation_deg,range_rate_mps\n1700000000,"
            + ray.get("range_m")
            + angles
            + "1700000001,"
            + angles
            + "1700000009,0"
            + angles;
    List<Table.Row> results =
        Run.of(rows, CRPL + "last-range --refractivity-n " + ray.get("refractivity_n")).rows();
    for (int i = 1; i < 3; i++) {
      Table.Row result = results.get(i);
      assertThat(result.get("elevation_correction_deg"))
          .isCloseTo(ray.get("elevation_correction_deg"), within(2e-6));
      assertThat(result.text("true_range_m") + result.text("true_range_rate_mps")).isEmpty();
      assertThat(result.get("elevation_sigma_deg"))
          .isGreaterThan(results.get(i - 1).get("elevation_sigma_deg"));
    }
  }

  @Test
  void onlyTheSameTargetsRecentRangeServes() {
    String rows =
        HEADER + at(0, 1, "") + at(1, 1, "50000") + at(2, 2, "") + at(3, 1, "0") + at(12, 1, "");
    assertThat(Run.of(rows, QUICK + " --angles-alone last-range").column("flags"))
        .containsExactly("uncorrected", "", "uncorrected", "last-range", "uncorrected");
    assertThat(Run.of(rows, QUICK + " --angles-alone last-range-or-far").column("flags"))
        .containsExactly("far-target", "", "far-target", "last-range", "far-target");
    assertThat(Run.of(rows, QUICK).column("flags"))
        .containsExactly("rejected", "", "rejected", "rejected", "rejected");
  }

  @Test
  void aRangeThatIsHeldOrDoubtedIsNoNewer() {
    String options = QUICK + " --angles-alone last-range";
    String held =
        HEADER + at(0, 1, "50000") + at(1, 1, "51000") + at(11, 1, "51000") + at(12, 1, "");
    assertThat(Run.of(held, options).column("flags")).endsWith("uncorrected");
    String doubted = "time,range_m,elevation_deg,state\n1700000000,5e4,5,4\n1700000001,,5,0\n";
    assertThat(Run.of(doubted, options).column("flags")).endsWith("uncorrected");
  }

  @Test
  void everyModelBendsAFarTargetByAboutTheTextbookAmount() {
    for (ModelName model : ModelName.values()) {
      String laser = model.objection(false) == null ? "" : " --wavelength-nm 532";
      Run run =
          Run.of(
              "elevation_deg\n45\n",
              "correct - --angles-alone far-target --latitude-deg 45 --height-m 0 --pressure-hpa"
                  + " 1013 --temperature-c 10 --humidity-pct 20 --model "
                  + model
                  + laser);
      assertThat(3600 * run.only("elevation_correction_deg"))
          .as(model.toString())
          .isBetween(50.0, 75.0);
    }
  }

  @Test
  void aTrackingMessageOfAnglesAloneIsCorrected() {
    String tdm =
        """
        CCSDS_TDM_VERS = 2.0
        CREATION_DATE = 2026-03-01T00:00:00
        ORIGINATOR = TEST
        META_START
        TIME_SYSTEM = UTC
        PARTICIPANT_1 = DISH
        PARTICIPANT_2 = CRAFT
        MODE = SEQUENTIAL
        PATH = 2,1
        ANGLE_TYPE = AZEL
        META_STOP
        DATA_START
        ANGLE_1 = 2026-03-01T00:00:00 100
        ANGLE_2 = 2026-03-01T00:00:00 45
        DATA_STOP
        """;
    // At 45° the bending in radians is the surface refractivity, to a part in 300.
    String options = CRPL + "far-target --refractivity-n 313";
    assertThat(Run.of(tdm, options).only("elevation_correction_deg"))
        .isCloseTo(Math.toDegrees(313e-6), within(6e-5));
    assertThat(Run.of(tdm, options + " --to tdm").out()).contains(" 44.982");
  }

  @Test
  void aSettingThatTheChoiceIgnoresIsRefused() {
    assertThat(Run.of("", CRPL + "last-range --nearest-range-m 9").err()).contains("far-target");
    assertThat(Run.of("", QUICK + " --nearest-range-m 9").err()).contains("--angles-alone");
  }
}
