// Asks the daemon how it is, and gives the verdict. Anything short of a fresh answer is an alarm.
import { showCorrections } from "./corrections.js";
import { byId, show } from "./dom.js";
import { showLatency } from "./latency.js";
import { showAlarms, showLinks, showSensors, showWeather } from "./panels.js";
import { showSky } from "./sky.js";
import { doubts, isTracking } from "./tracks.js";
import { age, count, milli } from "./words.js";

const PERIOD_MS = 1000;
const PATIENCE_MS = 2500;

let last = null;

function banner(classes, verdict, headline, detail) {
  byId("banner").className = classes;
  document.body.classList.toggle("lost", classes.includes("lost"));
  document.title = [verdict, last?.station, "refractd"].filter(Boolean).join(" · ");
  show("verdict", verdict);
  show("headline", headline);
  show("detail", detail);
}

/** The headline is about the numbers themselves; an alarm may be about something else. */
function showVerdict({ state, alarms, sensors }) {
  const tracking = sensors.filter(isTracking);
  const flags = [...new Set(tracking.flatMap((sensor) => doubts(sensor.latest)))];
  const fault = alarms.find((alarm) => alarm.name === "daemon");
  let headline = tracking.length
    ? "The latest corrections carry no warning"
    : "No sensor is tracking";
  if (flags.length) headline = `Corrections are flagged ${flags.join(", ")}`;
  if (fault) headline = `No corrections: ${fault.reason}`;
  const calm = flags.length ? "warning" : tracking.length ? "ok" : "idle";
  const worst = state === "ok" ? calm : state;
  const troubles = alarms.length
    ? `Look at: ${alarms.map((alarm) => alarm.name).join(", ")}`
    : "No alarms";
  banner(
    worst,
    worst.toUpperCase(),
    headline,
    `${tracking.length} of ${sensors.length} sensors tracking. ${troubles}.`,
  );
}

function showStatus(status) {
  const { sensors } = status;
  show("station", status.station);
  show("clock", `${status.time.slice(0, 19).replace("T", " ")} UTC`);
  showAlarms(status.alarms);
  showSensors(sensors);
  showWeather(status.weather);
  showLinks(status);
  showSky(sensors);
  showCorrections(
    "range",
    sensors,
    (p) => p.range_correction_m,
    (p) => p.range_sigma_m,
  );
  showCorrections(
    "bending",
    sensors,
    (p) => milli(p.elevation_correction_deg),
    (p) => milli(p.elevation_sigma_deg),
  );
  showLatency(status);
  show(
    "totals",
    `${count(status.published)} frames published, ${count(status.dropped)} dropped · `,
    `up ${age(status.uptime_s)} · refractd ${status.release}`,
  );
  last = { station: status.station, heardMs: Date.now() };
  showVerdict(status);
}

function showLost(why) {
  const since = last
    ? `Last heard ${age((Date.now() - last.heardMs) / 1000)} ago. Nothing below is live.`
    : "It has not been heard from yet.";
  banner("alarm lost", "NO CONTACT", why, `${since} Still trying.`);
}

async function poll() {
  let answer;
  try {
    answer = await fetch("status?trails", { signal: AbortSignal.timeout(PATIENCE_MS) });
    if (answer.ok) showStatus(await answer.json());
    else
      showLost(
        answer.status === 503 ? "The daemon is not ready" : `The daemon answers ${answer.status}`,
      );
  } catch (error) {
    showLost(
      answer
        ? `The daemon's answer cannot be shown: ${error.message}`
        : "The daemon does not answer",
    );
  }
  setTimeout(poll, PERIOD_MS);
}

// A browser slows or freezes a hidden page, which must not come back with an old OK on it.
document.addEventListener("visibilitychange", () => {
  if (last && Date.now() - last.heardMs > PERIOD_MS + PATIENCE_MS) showLost("This page was asleep");
});

show("detail", "Asking…");
poll();
