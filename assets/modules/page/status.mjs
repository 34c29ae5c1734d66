// The browser's side of the status and request stores of each callback (layouts/wiring/callbacks.py).
import { nameTable, sendTable } from "../state/publish.mjs";
import { state, subscribe } from "../state/store.mjs";
import { find, findFile } from "../storage/shelf.mjs";
import { perform } from "./actions.mjs";
import { analysisNumber, isOvertaken, isSignal, partsRead, sparingLaterChanges } from "./answers.mjs";
import { show } from "./controls.mjs";
import { byId, componentOf, mark, say, setProps, sleep } from "./dom.mjs";

const MOST_FAILURES = 3;
const RETRY_MS = 1000;
const BUILD = document.querySelector("meta[name=cadash-build]")?.content;
const runs = new Map(); // for each callback that is under way: its request, the analysis that asked, and listeners
const refused = new Set(); // the callbacks that show a refusal of what the user asked
const turns = new WeakMap();
let recovery = null;

const runOf = (name) =>
  runs.get(name) ?? runs.set(name, { request: {}, turn: 0, failures: 0, listeners: [] }).get(name);
const nameOf = ({ inputs }) => inputs.find(({ id }) => id.endsWith("-request"))?.id.split("-")[0]; // none if clientside
const isMounted = (name) => !!componentOf(`${name}-request`);
export const isBusy = (...names) =>
  (names.length ? names : [...runs.keys()]).some((name) => runs.has(name) && isMounted(name));

function send(name, more = {}) {
  const run = runOf(name);
  run.turn++;
  if (isMounted(name)) setProps(`${name}-request`, { data: { ...run.request, ...more } });
}

// Resolves to the callback's final status.
export function ask(name, asked) {
  Object.assign(runOf(name), { request: { asked }, analysisNumber, stateAsked: state });
  send(name);
  return new Promise((resolve) => runOf(name).listeners.push(resolve));
}

// Changes what a slow callback is asked from now on. `file` is sent only to a worker that lacks it.
export function askNext(name, asked, file) {
  Object.assign(runOf(name), { request: { asked }, file });
}

export function tell(name, change) {
  const run = runs.get(name);
  const unanswered = run?.analysisNumber === analysisNumber ? run.request.asked : null;
  return ask(name, [...(unanswered ?? []), change]);
}

function showProgress(name, progress) {
  const box = byId(`${name}-progress`);
  if (!box) return;
  const isSame = box.dataset.what === progress?.what; // two workers may be at different points of one job
  box.dataset.what = progress?.what ?? "";
  if (!progress) return;
  const percent = Math.max(isSame ? Number(box.ariaValueNow) : 0, Math.round(100 * progress.fraction));
  box.ariaLabel = progress.what;
  box.ariaValueNow = percent || null; // a moving bar, as some work cannot tell how far it is
  box.style.setProperty("--done", `${percent}%`);
}

function showProblem(name, problem, wasAsked) {
  const place = byId(`${name}-problem`);
  if (problem && wasAsked) refused.add(name);
  else refused.delete(name);
  if (place) place.textContent = problem;
  else if (problem && (wasAsked || document.body.dataset.map === "ready")) say(problem);
}

subscribe((_, __, cause) => {
  if (cause === "amend") return;
  // A refusal goes with the user's next step.
  for (const name of refused) {
    showProblem(name, "");
    if (!runs.has(name)) mark(name, "ready");
  }
  // Dash drops an answer only once its callback is queued again, and a signal would do that too late.
  for (const [name, { payload }] of runs) if (payload?.inputs.some(({ id }) => isSignal(id))) send(name);
});

// An answer counts only in the analysis that asked, and only while what it rests on is unchanged.
function receive(name, run, status) {
  const { payload } = run;
  if (run.analysisNumber !== analysisNumber && partsRead(payload).length) {
    const followsAnalysis = payload.inputs.length > 1;
    if (!followsAnalysis) return apply(name, run, { dropped: true });
    run.request = {};
    return send(name);
  }
  if ("asked" in run.request && isOvertaken(payload, status)) return send(name);
  apply(name, run, status);
}

async function apply(name, run, status) {
  const { receipt, missing, progress, problem = "", passing, values = {}, actions = [] } = status;
  if (receipt) nameTable(receipt);
  if (missing?.table) sendTable();
  if (missing?.file) {
    const file = run.file?.key === missing.file ? run.file : await findFile(missing.file);
    run.request.file = file?.text ?? null;
  }
  if (missing?.kept) run.request.kept = (await find(missing.kept))?.text ?? null;
  if (missing) return send(name);
  run.isSlow = !!progress;
  if (!progress) runs.delete(name);
  for (const [id, value] of Object.entries(values)) {
    const told = id.split("-")[0]; // while that callback works on a later change, the control is ahead of this answer
    if (told === name || !isBusy(told)) show(id, value);
  }
  showProgress(name, progress);
  if (!passing) {
    mark(name, problem ? "failed" : "ready");
    showProblem(name, problem, "asked" in run.request);
  }
  if (name === "map" && !problem) document.body.classList.remove("undrawn");
  for (const action of actions) perform(sparingLaterChanges(action, run.payload, run.stateAsked));
  if (progress) send(name, { resume: true });
  else for (const listener of run.listeners) listener(status);
}

async function untilServerIsUp() {
  const { requests_pathname_prefix: prefix } = JSON.parse(byId("_dash-config").textContent);
  const isUp = async () => (await (await fetch(`${prefix}health`, { cache: "no-store" })).json()).status === "ok";
  do await sleep(RETRY_MS);
  while (document.body.classList.toggle("offline", !(await isUp().catch(() => false))));
  recovery = null;
}

// Dash gives up on a request that fails. This asks again once the server answers.
async function retry(name, run, error) {
  const { turn } = run;
  let problem = "The server keeps failing on this request. Your work is still here.";
  if (error.status === 413) {
    const refusal = await error
      .clone()
      .json()
      .catch(() => ({}));
    problem = refusal.problem ?? "The request is too large for the server, or for a proxy before it.";
  } else if (run.failures < MOST_FAILURES) {
    recovery ??= untilServerIsUp();
    await recovery;
    if (runs.get(name) !== run || run.turn !== turn) return;
    run.failures++;
    return send(name);
  }
  if (name === "map") setProps("map-status", { data: { problem } }); // as an answer would, so that the sides follow
  receive(name, run, { problem });
}

// Dash's renderer calls these as each request leaves and comes back. A clientside callback on every status would
// do the same at twice the cost.
export const hooks = {
  request_pre(payload) {
    const name = nameOf(payload);
    const run = runOf(name);
    turns.set(payload, ++run.turn);
    payload.build = BUILD; // for layouts/wiring/upgrades.py
    run.payload = payload;
    if (!("asked" in run.request)) run.analysisNumber = analysisNumber;
    const isResumed =
      payload.changedPropIds.length && payload.changedPropIds.every((id) => id.includes("-request")) && run.isSlow;
    if (!isResumed) mark(name, "waiting");
  },
  async callback_resolved(callback, { payload, data, error }) {
    const name = nameOf(callback);
    const run = runs.get(name);
    if (run && error) return retry(name, run, error);
    if (!run || !data) return;
    await sleep(0); // Dash now shows the answer, unless a later change has made it stale
    const status = data[`${name}-status`]?.data;
    const isShown = status && status === componentOf(`${name}-status`)?.props.data;
    if (isShown && turns.get(payload) === run.turn) receive(name, run, status);
  },
};
