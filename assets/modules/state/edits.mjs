// Changes to the analysis as layouts/wiring/actions.py describes them.
import { config } from "../page/dom.mjs";
import * as store from "./store.mjs";
import { describe, sort, transpose } from "./table.mjs";

const OPERATIONS = {
  put: (old, value) => (JSON.stringify(old) === JSON.stringify(value) ? old : value),
  negate: (old) => !old,
  toggle: (old, member) => (old.includes(member) ? old.filter((x) => x !== member) : [...old, member]),
  append: (old, value) => [...old, value],
  drop: (old, index) => old.toSpliced(index, 1),
  describe,
  sort: (state, [side, ids]) => sort(state, side, ids),
  transpose,
};

// A path that leads nowhere, as from a button for a constraint that has just gone, changes nothing.
function changedAt(node, [key, ...rest], change) {
  if (key === undefined) return change(node);
  if (!(key in node)) return node;
  const next = changedAt(node[key], rest, change);
  if (next === node[key]) return node;
  return Array.isArray(node) ? node.with(key, next) : { ...node, [key]: next };
}

export const applied = (changes, start = store.state) =>
  changes.reduce(
    (state, [operation, path = [], value]) => changedAt(state, path, (old) => OPERATIONS[operation](old, value)),
    start,
  );

export function amend(changes) {
  const next = applied(changes);
  if (next !== store.state) store.amend(next);
}

export function edit(changes, name = null) {
  if (changes.every(([, path]) => path?.[0] === "view" && config.transient.includes(path[1]))) amend(changes);
  else store.commit(applied(changes), { name });
}

export const setView = (field, value) => edit([["put", ["view", field], value]]);
