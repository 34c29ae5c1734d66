// The editor's commands: its menus and the size of its pane.
import { byId, config, say } from "../page/dom.mjs";
import * as store from "../state/store.mjs";
import * as edits from "../state/table.mjs";
import * as grid from "./grid.mjs";

export const categories = (side) => store.state.table[side].categories;
const target = (side) => grid.span(side).map((index) => Math.max(index, 0));
// The table starts in view under the map, and folded away under the other views.
const pane = { map: "normal", other: "folded" };
const paneKey = () => (store.state.view.tab === "map" ? "map" : "other");

export function fits(height, width) {
  const { cells } = config.limits;
  if (height * width <= cells) return true;
  say(
    `That would pass the dashboard's limit of ${cells.toLocaleString("en")} cells. The caengine library for Python has no such limit.`,
  );
  return false;
}

function mergeLines(state, side, span) {
  const next = edits.merge(state, side, span, grid.numberOf);
  if (!next.table.cells.some((line) => line.some(Number.isNaN))) return store.commit(next);
  say(`These ${side} have cells that are not counts. Fix those, then merge.`);
}

const command =
  (run) =>
  (...values) => {
    grid.finishEditing();
    actions.showTable();
    run(...values);
  };

export const actions = {
  insert: command((side, after) => {
    const at = after ? target(side)[1] + 1 : target(side)[0];
    if (!fits(categories("rows").length + (side === "rows"), categories("columns").length + (side === "columns")))
      return;
    store.commit(edits.insert(store.state, side, at));
    grid.focusOn(side, at);
  }),
  remove: command((side) => {
    const [from, to] = target(side);
    if (to - from + 1 >= categories(side).length) return say(`A table cannot be without ${side}.`);
    store.commit(edits.remove(store.state, side, [from, to]));
  }),
  move: command((side, step) => {
    const [from, to] = target(side);
    const ids = categories(side).map((c) => c.id);
    if (from + step < 0 || to + step >= ids.length) return;
    const moved = ids.splice(from, to - from + 1);
    store.commit(edits.reorder(store.state, side, ids.toSpliced(from + step, 0, ...moved)));
    grid.focusOn(side, from + step);
  }),
  reverse: command((side) =>
    store.commit(
      edits.reorder(
        store.state,
        side,
        categories(side)
          .map((c) => c.id)
          .reverse(),
      ),
    ),
  ),
  merge: command((side) => {
    const [from, last] = target(side);
    const to = Math.max(last, from + 1);
    if (to >= categories(side).length)
      return say(
        `"${categories(side)[from].label}" is the last of the ${side}: there is no next one to merge it with.`,
      );
    mergeLines(store.state, side, [from, to]);
  }),
  role: command((side, role) =>
    store.commit(edits.changeCategories(store.state, side, target(side), () => ({ role }))),
  ),
  zeroBlanks() {
    const cells = store.state.table.cells.map((line) => line.map((cell) => (cell === "" ? 0 : cell)));
    store.commit(edits.withTable(store.state, { cells }));
  },
  mergePoints(side, ids) {
    const all = categories(side).map((c) => c.id);
    const [picked, at] = [all.filter((id) => ids.includes(id)), all.findIndex((id) => ids.includes(id))];
    const together = all.filter((id) => !ids.includes(id)).toSpliced(at, 0, ...picked);
    if (picked.length > 1) mergeLines(edits.reorder(store.state, side, together), side, [at, at + picked.length - 1]);
  },
  showTable() {
    if (pane[paneKey()] === "folded") actions.tablePane("folded");
  },
  tablePane(size) {
    pane[paneKey()] = pane[paneKey()] === size ? "normal" : size;
    sizePane();
  },
};

function sizePane() {
  const size = pane[paneKey()];
  byId("editor").dataset.size = size;
  byId("pane-large").textContent = size === "large" ? "Smaller" : "Larger";
  byId("pane-folded").textContent = size === "folded" ? "Show" : "Hide";
}
store.subscribe(sizePane);
