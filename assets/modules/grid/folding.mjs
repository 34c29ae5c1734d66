// Whether the table is in view or folded away. Under any view but the map it starts folded.
import { byId } from "../page/dom.mjs";
import * as store from "../state/store.mjs";
import { local } from "../storage/web.mjs";
import * as grid from "./grid.mjs";

const SMALL_WINDOW = matchMedia("(max-height: 699px), (max-width: 799px)");
const DENSE_FROM = 25; // points on the map
const isFolded = { map: false, other: true };
const paneKey = () => (store.state.view.tab === "map" ? "map" : "other");

function startsFolded({ rows, columns }) {
  const choice = local.get("table");
  if (choice === "shown" || choice === "folded") return choice === "folded";
  return SMALL_WINDOW.matches || rows.categories.length + columns.categories.length >= DENSE_FROM;
}

function draw() {
  byId("editor").classList.toggle("folded", isFolded[paneKey()]);
  byId("editor").style.setProperty("--rows", store.state.table.rows.categories.length);
  byId("pane-folded").textContent = isFolded[paneKey()] ? "Show" : "Hide";
  if (!isFolded[paneKey()]) grid.mount();
}

// For a cell at fault, or a command. This is not the user's choice, and so is not remembered.
export function showTable() {
  isFolded[paneKey()] = false;
  draw();
}

export function foldTable() {
  isFolded[paneKey()] = !isFolded[paneKey()];
  if (paneKey() === "map") local.set("table", isFolded.map ? "folded" : "shown");
  draw();
}

// Decided when a table arrives or the window is resized, but never while someone is typing in it.
store.subscribe(({ table }, _, cause) => {
  if (cause === "load") isFolded.other = true;
  if (cause === "load" || cause === "reread") isFolded.map = startsFolded(table);
  draw();
});

SMALL_WINDOW.addEventListener("change", () => {
  if (!store.state || document.activeElement.closest("#grid")) return;
  isFolded.map = startsFolded(store.state.table);
  draw();
});
