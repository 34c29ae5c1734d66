// The one script on the page: it names what Dash's clientside callbacks and Python's actions may call, and starts up.
import "./modules/grid/clipboard.mjs";
import "./modules/page/access.mjs";
import * as charts from "./modules/charts/charts.mjs";
import { actions as exporting } from "./modules/charts/export.mjs";
import { actions as commands } from "./modules/grid/commands.mjs";
import * as grid from "./modules/grid/grid.mjs";
import { closeDialog, define, openDialog, perform, showSteps } from "./modules/page/actions.mjs";
import { toBase64 } from "./modules/page/bytes.mjs";
import { input } from "./modules/page/controls.mjs";
import { config, say } from "./modules/page/dom.mjs";
import * as files from "./modules/page/files.mjs";
import { showSheet } from "./modules/page/sheet.mjs";
import { ask, hooks, tell } from "./modules/page/status.mjs";
import { amend, edit } from "./modules/state/edits.mjs";
import * as storage from "./modules/state/storage.mjs";
import * as store from "./modules/state/store.mjs";

function undo() {
  grid.finishEditing();
  store.undo();
}

define({ edit, amend, ask, tell, say, openDialog, closeDialog, undo, redo: store.redo });
define({ afterPainting: (action) => charts.afterPainting(() => perform(action)) });
define({ ...files.actions, ...commands, ...exporting });

// The server checks what the browser kept, and brings it up to today's format.
async function restore() {
  const text = storage.stored();
  if (!text) return;
  const { problem } = await files.open("stored.json", await toBase64(new Blob([text])), "storage");
  if (problem) storage.setAside(text);
  if (!store.state) return;
  storage.resumeHistory(store.state);
  showSteps();
}

async function start({ analysis, file, launch, ...settings }) {
  Object.assign(config, settings);
  grid.start();
  await restore();
  if (!store.state) {
    storage.keepFile(file);
    files.actions.load(analysis);
  }
  document.body.classList.toggle("refused", !!storage.refused());
  if (launch && storage.isNew("cadash.launch", launch.key)) files.open(launch.name, launch.text);
}

window.addEventListener("beforeunload", () => {
  grid.finishEditing();
  storage.keepHistory();
});

// A function that sets properties has to run outside Dash's own update. Some also need to know their input's id.
const later =
  (work) =>
  (...values) =>
    void queueMicrotask(() => work(...values));
const withId = (work) => (value) => later(work)(window.dash_clientside.callback_context.inputs_list[0].id, value);

window.dash_clientside = {
  ...window.dash_clientside,
  cadash: {
    hooks,
    start: (settings) => void setTimeout(() => start(settings)),
    control: withId(input),
    upload: later(files.upload),
    sheet: later(showSheet),
    readings: later(grid.showReadings),
    drawChart: withId((id, figure) => charts.show(id.split("-")[0], figure)),
    drawMap: (figure) => charts.paint("map", figure).then(() => window.dash_clientside.no_update),
    relayout: later(charts.relayout),
    select: later(charts.select),
  },
};
