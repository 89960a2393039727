// The listener's page. neurocore decides what plays; this shows it, plays it, and passes on wishes.
import { Decks } from "./decks.js";
import { $, capital, clock, say, set, showProvenance } from "./dom.js";
import "./drawers.js";
import { showGrowth, showSummary } from "./growth.js";
import { connect, still } from "./link.js";
import { drawPlane } from "./plane.js";
import { drawScene } from "./scene.js";
import { drawShelf, markPlaying } from "./shelf.js";

const REPORT_MS = 500;
const PLAYS_ON_MS = 3000; // after a drop, so that a short one is not heard
const HANDS_OFF_MS = 1000; // after a control is touched, until neurocore's echo has caught up
const ENERGY_GOALS = { neutral: "Steady", satisfied: "Low", pleasant: "Middle", happy: "High" };

const page = crypto.randomUUID();
const prefersCalm = matchMedia("(prefers-reduced-motion: reduce)");
const touched = new Map();
const decks = new Decks(tell);
let state = null, meadow = null, feeling = null, over = false;
let places = {}, reported = 0, calm = still, fadeOut = null;

const send = connect({
  library(library) {
    places = library.places;
    decks.fadeSeconds = library.fade;
    drawShelf(library, tell, pick);
  },
  state(newest) {
    state = newest;
    clearTimeout(fadeOut);
    fadeOut = null;
    showFeeling(state.feeling, state.trouble);
    showProvenance(state);
    showControls();
    drawPlane(state, places);
    showGrowth(meadow = state.meadow);
    if (still) paint(Infinity);
    const mine = state.listener === page;
    decks.follow(state.piece?.id ?? null, mine && !state.paused, state.mute ? 0 : $("volume").value ** 2);
    // Sent from here, because a tab in the background has its timers slowed.
    if (mine && performance.now() - reported > REPORT_MS) {
      reported = performance.now();
      tell("report", { piece: decks.audible });
    }
  },
  summary(summary) {
    ({ meadow } = summary);
    over = true;
    showSummary(summary);
  },
  drop() {
    goBlank(["Not connected", "Nothing is being read. Check that neurocore is still running."]);
    fadeOut ??= setTimeout(() => decks.stop(), PLAYS_ON_MS);
  },
  end() {
    goBlank(["Finished", "You can close this tab."]);
    decks.stop();
  },
});

function tell(what, details = {}) {
  send({ do: what, page, ...details });
}

function start() {
  decks.unlock();
  tell("start");
}

function pick(piece) {
  tell("pick", { piece });
  start();
}

function paint(dt) {
  const sound = still
    ? { loudness: state?.piece ? 0.1 : 0, seconds: state?.seconds ?? 0, tempo: state?.tempo }
    : { loudness: decks.loudness, seconds: decks.seconds, tempo: state?.tempo };
  const rest = state?.rest ?? null, doubtful = state?.doubtful ?? false;
  drawScene({ feeling, doubtful, rest, over, meadow, sound, calm: (calm || rest !== null) && !still }, dt);
}

function showFeeling(newest, trouble) {
  const passing = !newest && !trouble; // an artefact, through which the picture stays and the word dims
  $("stage").classList.toggle("passing", passing);
  if (passing) return;
  feeling = newest;
  let [headline, advice] = trouble ?? [capital(feeling), "An estimate, which can be wrong"];
  if (feeling && state.doubtful) [headline, advice] = [`Maybe ${feeling}?`, "Only a guess. You know best"];
  say("feeling", headline);
  say("advice", advice);
}

function goBlank(trouble) {
  showFeeling(null, trouble);
  if (state) drawPlane({ ...state, feeling: null, destination: null, trail: [] }, places);
  $("welcome").hidden = true;
  $("controls").inert = $("actions").inert = $("simulator").inert = true;
  $("settings").close();
}

function showControls() {
  const mine = state.listener === page || still, hadFocus = document.activeElement === $("start");
  $("controls").inert = $("actions").inert = $("simulator").inert = false;
  if ($("welcome").hidden !== mine) {
    $("welcome").hidden = mine;
    if (!mine) $("start").focus();
  }
  $("pause").disabled = !mine;
  $("progress").style.scale = `${decks.progress.toFixed(3)} 1`;
  if (mine && hadFocus) $("pause").focus();
  const resting = state.rest !== null;
  document.body.classList.toggle("resting", resting);
  $("skip").disabled = !state.piece && !(resting && mine);
  say("skip", resting ? "Skip rest" : "Next");
  say("start", state.listener ? "Listen here" : "Start listening");
  say("pause", state.paused ? "Play" : "Pause");
  say("title", state.piece?.title ?? "Nothing yet");
  say("why", state.piece ? state.why : "Music will answer how you feel");
  say("clock", clock(state.seconds) + (state.duration ? ` of ${clock(state.duration)}` : ""));
  say("memory", state.remembers
    ? "Which pieces help is remembered for this player."
    : "Nothing learnt now is kept: that needs a player and a live headset.");
  $("playing").dataset.feeling = state.piece?.emotion ?? "";
  markPlaying(state.piece?.id);
  calm = still || state.reducedMotion || prefersCalm.matches;
  document.body.classList.toggle("calm", calm);
  set($("mute"), { "aria-pressed": state.mute });
  set($("motion"), { "aria-pressed": calm && !still });
  $("motion").disabled = prefersCalm.matches;
  for (const button of $("goals").children) {
    const goal = button.value;
    set(button, { "aria-pressed": goal === state.goal });
    say(button.id, (!state.hasValence && ENERGY_GOALS[goal]) || capital(goal));
  }
  say("open-aim", `Goal: ${$(`goal-${state.goal}`).textContent}`);
  $("goal-neutral").hidden = !state.hasValence && state.goal !== "neutral";
  $("simulator").hidden = !("valence" in state.simulator);
  echo("valence", state.simulator.valence);
  echo("arousal", state.simulator.arousal);
  if (document.activeElement !== $("minimum")) echo("minimum", state.minimum);
}

function echo(id, value) {
  if (performance.now() - (touched.get(id) ?? -Infinity) > HANDS_OFF_MS) $(id).value = value ?? "";
}

const togglePause = () => (state.listener === page && !state.paused ? tell("pause") : start());
$("start").onclick = start;
$("pause").onclick = togglePause;
for (const id of ["skip", "mute", "motion", "finish"]) $(id).onclick = () => tell(id);
for (const button of $("goals").children) button.onclick = () => tell("goal", { goal: button.value });
for (const control of ["valence", "arousal"]) {
  $(control).oninput = () => {
    touched.set(control, performance.now());
    tell("steer", { control, value: $(control).valueAsNumber });
  };
}
$("minimum").onchange = () => {
  touched.set("minimum", performance.now());
  if ($("minimum").reportValidity()) tell("minimum", { seconds: $("minimum").valueAsNumber });
};
$("open").onclick = () => $("settings").showModal();
$("close").onclick = () => $("settings").close();
$("adding").onsubmit = (event) => {
  event.preventDefault();
  tell("add", { folder: $("folder").value });
};
addEventListener("keydown", ({ key, ctrlKey, metaKey, altKey, repeat }) => {
  if (!state || ctrlKey || metaKey || altKey || repeat || $("settings").open) return;
  ({ p: togglePause, m: () => tell("mute"), n: () => tell("skip") })[key.toLowerCase()]?.();
});

let last = 0;
requestAnimationFrame(function frame(time) {
  paint(Math.min((time - last) / 1000, 0.25));
  last = time;
  if (!still) requestAnimationFrame(frame);
});
if (still) addEventListener("resize", () => paint(Infinity));
