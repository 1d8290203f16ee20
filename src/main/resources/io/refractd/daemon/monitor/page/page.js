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
/** Trails are large, and the garbage of writing them pauses the daemon, so they are asked for less. */
const POLLS_PER_TRAIL = 10;

let last = null;
let polls = 0;

function banner(state, headline, detail) {
  const verdict = state === "lost" ? "NO CONTACT" : state.toUpperCase();
  byId("banner").className = state;
  document.body.classList.toggle("lost", state === "lost");
  document.title = [verdict, last?.station, "refractd"].filter(Boolean).join(" · ");
  show("verdict", verdict);
  show("headline", headline);
  show("detail", detail);
}

/** An alarm may or may not be about the numbers, so the banner always says how those stand. */
function showVerdict({ state, alarms, sensors }) {
  const tracking = sensors.filter(isTracking);
  const flags = [...new Set(tracking.flatMap((sensor) => doubts(sensor.latest)))];
  const busy = `${tracking.length} of ${sensors.length} sensors tracking`;
  const [first] = alarms;
  if (first?.name === "daemon") {
    banner(state, "No corrections are flowing", first.reason);
  } else if (flags.length) {
    banner(first ? state : "warning", `Corrections are flagged ${flags.join(", ")}`, `${busy}.`);
  } else if (first) {
    const more = alarms.length > 1 ? ` and ${alarms.length - 1} more` : "";
    const numbers = tracking.length ? "; their latest corrections are not flagged" : "";
    banner(state, `Check ${first.name}${more}`, `${busy}${numbers}.`);
  } else if (tracking.length) {
    banner("ok", "Corrections are flowing, unflagged", `${busy}. No alarms.`);
  } else {
    banner("idle", "No sensor is tracking", "No alarms.");
  }
}

/** Between the answers that have trails, a trail grows by the samples that the page has seen. */
function extendTrails(sensors) {
  for (const sensor of sensors) {
    const before = last.sensors.find(({ id }) => id === sensor.id);
    sensor.trail = before?.trail.concat(before.latest ?? []) ?? [];
  }
}

function showStatus(status, hasTrails) {
  const { sensors } = status;
  if (!hasTrails) extendTrails(sensors);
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
  last = { station: status.station, sensors, heardMs: Date.now() };
  showVerdict(status);
}

function showLost(why) {
  const since = last
    ? `Last heard ${age((Date.now() - last.heardMs) / 1000)} ago. Nothing below is live.`
    : "It has not been heard from yet.";
  polls = 0;
  banner("lost", why, `${since} Still trying.`);
}

async function poll() {
  const trails = polls++ % POLLS_PER_TRAIL === 0;
  let answer;
  try {
    answer = await fetch(trails ? "status?trails" : "status", {
      signal: AbortSignal.timeout(PATIENCE_MS),
    });
    if (answer.ok) showStatus(await answer.json(), trails);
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
