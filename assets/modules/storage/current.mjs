// The analysis on the page as one of the kept ones: stored as it changes, and found again after a reload.
import { say } from "../page/dom.mjs";
import { amend } from "../state/edits.mjs";
import { serialise } from "../state/publish.mjs";
import { begin, state, steps, subscribe } from "../state/store.mjs";
import * as shelf from "./shelf.mjs";
import { local, session } from "./web.mjs";

const HISTORY_CHARACTERS = 300000;
const histories = new Map(); // the undo steps of the analyses that were open in this tab
let entry = null;
let isKept = false; // an untouched sample is not
let text = "";

export const currentId = () => entry?.id;

export const entryOf = ({ source, settings }, more) => ({
  name: source?.title || source?.name || "Untitled",
  method: settings?.method ?? "classical",
  file: source?.file ?? "",
  stamp: shelf.token(),
  ...more,
});

function point(place) {
  for (const area of [session, local]) area.set("open", JSON.stringify(place));
}

function keep(isChange) {
  const base = isKept ? entry.revision : null;
  const revised = isChange && { revision: shelf.token(), at: Date.now() };
  text = serialise(state);
  entry = { ...entry, ...entryOf(state), ...revised };
  isKept = true;
  if (isChange) point({ id: entry.id });
  shelf.keep({ entry, text, base });
}

// `place` is {entry} for a kept analysis, {sample} for a sample, and otherwise has the key of its file, if any.
export function show(analysis, { entry: found, sample, origin, history }) {
  if (entry) histories.set(entry.id, { ...steps });
  entry = found ?? { id: shelf.token(), origin };
  isKept = !!found;
  begin(analysis, history ?? histories.get(entry.id));
  text = serialise(state);
  if (origin) keep(true);
  else point(found ? { id: found.id } : { sample });
}

export function setPicture(picture) {
  if (!entry || picture === entry.picture) return;
  entry = { ...entry, picture };
  if (isKept) shelf.keep({ entry, text, base: entry.revision });
}

// It stays on the page, and is kept again if it is changed.
export function release(id) {
  if (id === entry.id) isKept = false;
}

export function forget() {
  histories.clear();
  entry = null;
}

subscribe((_, __, cause) => {
  document.title = `${state.source.title} – cadash`;
  if (cause !== "load" && (isKept || cause !== "amend")) keep(cause !== "amend");
});

shelf.onFork((old, id) => {
  if (old !== entry?.id) return say("An analysis was also changed in another tab, so both versions are kept.", "note");
  entry = { ...entry, id };
  point({ id });
  amend([["put", ["source", "title"], `${state.source.title} (this tab’s version)`]]);
  say("This analysis was changed in another tab. Both versions are kept under My analyses.", "note");
});

export function keepHistory() {
  if (!entry) return session.remove("history");
  const recent = (states) => {
    const texts = [];
    for (let room = HISTORY_CHARACTERS, i = states.length - 1; i >= 0; i--) {
      const step = serialise(states[i]);
      room -= step.length;
      if (room < 0) break;
      texts.unshift(step);
    }
    return `[${texts}]`;
  };
  session.set("history", `{"past":${recent(steps.past)},"future":${recent(steps.future)}}`);
}
