// Whether a callback's answer still fits the analysis, which the user may have changed or left since asking.
import { publish } from "../state/publish.mjs";
import { state, subscribe } from "../state/store.mjs";
import { config, holds, isSame } from "./dom.mjs";

const EDITS = ["edit", "amend", "reread"];

// Counts the analyses that the page has left. What is asked before the first is shown belongs to that one.
export let analysisNumber = 0;
subscribe((_, before, cause) => {
  if (cause === "load" && before) analysisNumber++;
});

const isPart = (id) => ["table", "settings", "source"].includes(id) || id in (config.viewParts ?? {});
const isTransient = (id) => config.viewParts[id]?.every((field) => config.transient.includes(field));

export const isSignal = (id) => id.startsWith("drawn-");

// The stores of the analysis that a request carried, each as {id, value}.
export const partsRead = (payload) => [...payload.inputs, ...(payload.state ?? [])].filter(({ id }) => isPart(id));

// An answer stands whatever is selected or searched for afterwards: a colour goes to the points that it was chosen for.
const groundsOf = (payload) => partsRead(payload).filter(({ id }) => !isTransient(id));

// Whether what the user asked must be asked again, as a part of the analysis that the answer rests on has changed.
export function isOvertaken(payload, { actions = [], problem }) {
  const grounds = groundsOf(payload);
  const causes = payload.changedPropIds.map((id) => id.split(".")[0]);
  if (!state || !grounds.length) return false;
  // The change itself ran the callback again, and such a run does not hear the request.
  if (causes.some((id) => isPart(id) || isSignal(id)) && !causes.some((id) => id.endsWith("-request"))) return true;
  if (!problem && !actions.some(([name]) => EDITS.includes(name))) return false;
  publish(); // edits to a large table may be waiting for a pause
  return grounds.some(({ id, value }) => !holds(id, value));
}

// The action, less what would overwrite a field that was changed after `asked` and that the answer took no account of.
export function sparingLaterChanges(action, payload, asked) {
  const [name, content, ...rest] = action;
  if (!asked || !EDITS.includes(name)) return action;
  if (name === "reread") {
    const transient = Object.fromEntries(config.transient.map((field) => [field, state.view[field]]));
    return [name, { ...content, view: { ...content.view, ...transient } }, ...rest];
  }
  const grounds = groundsOf(payload).map(({ id }) => id);
  const wasRead = ([part, field]) => grounds.some((id) => id === part || config.viewParts[id]?.includes(field));
  const at = (analysis, path) => path.reduce((node, key) => node?.[key], analysis);
  const overwrites = ([operation, path]) =>
    operation === "put" && !wasRead(path) && !isSame(at(asked, path), at(state, path));
  return [name, content.filter((change) => !overwrites(change)), ...rest];
}
