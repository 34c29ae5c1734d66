// Hands each changed part of the analysis to its dcc.Store (layouts/wiring/stores.py), which sets off the callbacks.
import { config, fillStore, holds, mark, setProps } from "../page/dom.mjs";
import { state, subscribe } from "./store.mjs";

const ALWAYS_SEND = 20000; // characters; a longer table is named by its key once the server has it
const LARGE_TABLE = 50000; // cells; edits to a larger one are sent once typing pauses
const PAUSE_MS = 300;
const SCENE = ["table", "settings", "projection"];
const texts = new WeakMap();
let sent = { table: null, revision: 0 };
let sceneRevision = 0;
let pause = null;

function textOf(table) {
  if (!texts.has(table)) texts.set(table, JSON.stringify(table));
  return texts.get(table);
}

export const serialise = ({ table, ...rest }) => `${JSON.stringify(rest).slice(0, -1)},"table":${textOf(table)}}`;

const pack = (content) => setProps("parcels", { data: { table: { revision: sent.revision, ...content } } });
export const sendTable = () => pack({ text: textOf(sent.table) });

export function nameTable({ revision, key }) {
  if (revision === sent.revision && textOf(sent.table).length > ALWAYS_SEND) pack({ key });
}

export function publish() {
  clearTimeout(pause);
  const { table, settings, source, view } = state;
  if (table !== sent.table) {
    sent = { table, revision: sent.revision + 1 };
    sendTable();
  }
  const parts = { table: sent.revision, settings, source };
  for (const [id, fields] of Object.entries(config.viewParts)) {
    parts[id] = Object.fromEntries(fields.map((field) => [field, view[field]]));
  }
  if (!SCENE.every((id) => holds(id, parts[id]))) sceneRevision++;
  if (!holds("projection", parts.projection)) fillStore("reprojected", sceneRevision);
  for (const [id, data] of Object.entries(parts)) fillStore(id, data);
}

// What the two signals should hold, now that the map is painted.
export function signals() {
  const signal = (id, revision) => (holds(id, revision) ? window.dash_clientside.no_update : revision);
  return [signal("drawn-table", sent.revision), signal("drawn-scene", sceneRevision)];
}

subscribe(({ table }, before, cause) => {
  // A state that was loaded or undone has the flips it should have, whatever map came before it.
  if (cause === "load" || cause === "history") fillStore("trace", null);
  if (cause === "load") {
    document.body.classList.add("undrawn");
    sent = { ...sent, table: null }; // so that the map is drawn even if this very table was there before
  }
  const isLarge = table.cells.length * table.cells[0].length >= LARGE_TABLE;
  if (cause !== "change" || table === before.table || !isLarge) return publish();
  mark("map", "waiting");
  clearTimeout(pause);
  pause = setTimeout(publish, PAUSE_MS);
});
