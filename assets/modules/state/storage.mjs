// What survives a reload. The analysis goes to sessionStorage, so that tabs do not overwrite each other,
// and to localStorage, for the next visit. Opened files, needed only to read them another way, go to IndexedDB.
import { textOf } from "./publish.mjs";
import { state, steps, subscribe } from "./store.mjs";

const ANALYSIS = "cadash.analysis";
const HISTORY = "cadash.history";
const REFUSED = "cadash.refused";
const HISTORY_CHARACTERS = 300000;
const FILES_KEPT = 3;
const files = new Map();

// Storage can be full or forbidden; even naming it may throw.
function read(area, key) {
  try {
    return window[area].getItem(key);
  } catch {
    return null;
  }
}

function write(area, key, text) {
  try {
    window[area].setItem(key, text);
    return true;
  } catch {
    return false;
  }
}

export function serialise({ table, ...rest }) {
  return `${JSON.stringify(rest).slice(0, -1)},"table":${textOf(table)}}`;
}

function keep(state) {
  const text = serialise(state);
  const kept = write("sessionStorage", ANALYSIS, text);
  write("localStorage", ANALYSIS, text);
  document.body.classList.toggle("unkept", !kept);
}

export function keepHistory() {
  if (!state) return;
  const recent = (states) => {
    const texts = [];
    for (let room = HISTORY_CHARACTERS, i = states.length - 1; i >= 0; i--) {
      const text = serialise(states[i]);
      room -= text.length;
      if (room < 0) break;
      texts.unshift(text);
    }
    return `[${texts}]`;
  };
  const { past, future } = steps;
  write("sessionStorage", HISTORY, `{"past":${recent(past)},"future":${recent(future)}}`);
}

// The undo steps from before a reload, if they have today's shape.
export function resumeHistory(state) {
  const shape = (s) => `${s.version} ${Object.keys(s.settings)} ${Object.keys(s.view)}`;
  try {
    const history = JSON.parse(read("sessionStorage", HISTORY));
    if ([...history.past, ...history.future].every((s) => shape(s) === shape(state))) Object.assign(steps, history);
  } catch {
    // There are none, or none that can be used.
  }
}

function withShelf(use) {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open("cadash", 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore("files").createIndex("at", "at");
    opening.onerror = reject;
    opening.onsuccess = () => {
      const request = use(opening.result.transaction("files", "readwrite").objectStore("files"));
      request.onsuccess = () => resolve(request.result);
      request.onerror = reject;
      opening.result.close();
    };
  }).catch(() => null);
}

export async function keepFile(file) {
  if (files.get(file.key) === file) return;
  files.set(file.key, file);
  await withShelf((shelf) => shelf.put({ ...file, at: Date.now() }, file.key));
  const keys = (await withShelf((shelf) => shelf.index("at").getAllKeys())) ?? [];
  for (const key of keys.slice(0, -FILES_KEPT)) withShelf((shelf) => shelf.delete(key));
}

export async function findFile(key) {
  return key ? (files.get(key) ?? (await withShelf((shelf) => shelf.get(key)))) : null;
}

export const stored = () => read("sessionStorage", ANALYSIS) ?? read("localStorage", ANALYSIS);
export const setAside = (text) => write("localStorage", REFUSED, text);
export const refused = () => read("localStorage", REFUSED);

export function isNew(key, value) {
  const before = read("sessionStorage", key);
  write("sessionStorage", key, value);
  return before !== value;
}

subscribe(keep);
