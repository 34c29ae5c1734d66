// The analysis, its undo history and who listens to it. Every change makes a new object.
const HISTORY = 200;
const RUN_MS = 1200;
const listeners = [];
let run = { name: null, at: 0 };

export let state = null;
export const steps = { past: [], future: [] };
export const subscribe = (listener) => listeners.push(listener);

// A change that is not worth an undo step.
export function amend(next, cause = "amend") {
  const before = state;
  state = next;
  for (const listener of listeners) listener(state, before, cause);
}

// An undoable change. Changes in quick succession with the same `name`, such as typing, undo as one.
export function commit(next, { name = null, cause = "change" } = {}) {
  if (next === state) return;
  const continues = name !== null && run.name === name && Date.now() - run.at < RUN_MS;
  if (!continues) steps.past = [...steps.past.slice(1 - HISTORY), state];
  run = { name, at: Date.now() };
  steps.future = [];
  amend(next, cause);
}

// Another analysis, with undo steps of its own.
export function begin(next, { past = [], future = [] } = {}) {
  Object.assign(steps, { past, future });
  run = { name: null, at: 0 };
  amend(next, "load");
}

function travel(from, to) {
  if (!from.length) return;
  to.push(state);
  run = { name: null, at: 0 };
  const next = from.pop();
  amend({ ...next, view: { ...next.view, tab: state.view.tab } }, "history");
}

export const undo = () => travel(steps.past, steps.future);
export const redo = () => travel(steps.future, steps.past);
