// The one script on the page: it names what Dash's clientside callbacks and Python's actions may call, and starts up.
import "./modules/grid/clipboard.mjs";
import "./modules/grid/typing.mjs";
import "./modules/page/access.mjs";
import * as charts from "./modules/charts/charts.mjs";
import { actions as exporting } from "./modules/charts/export.mjs";
import { moveLabel, switchOff } from "./modules/charts/renaming.mjs";
import { actions as commands } from "./modules/grid/commands.mjs";
import * as grid from "./modules/grid/grid.mjs";
import { closeDialog, define, openDialog } from "./modules/page/actions.mjs";
import { input, withValues } from "./modules/page/controls.mjs";
import { byId, config, say } from "./modules/page/dom.mjs";
import * as files from "./modules/page/files.mjs";
import { withEntered } from "./modules/page/mounting.mjs";
import { fullMap } from "./modules/page/panes.mjs";
import { markSheet, showSheet } from "./modules/page/sheet.mjs";
import { ask, hooks, tell } from "./modules/page/status.mjs";
import { amend, edit } from "./modules/state/edits.mjs";
import { signals } from "./modules/state/publish.mjs";
import * as store from "./modules/state/store.mjs";
import { actions as backup } from "./modules/storage/backup.mjs";
import { keepHistory } from "./modules/storage/current.mjs";
import * as library from "./modules/storage/library.mjs";
import { secure } from "./modules/storage/shelf.mjs";

function undo() {
  grid.finishEditing();
  store.undo();
}

define({ edit, amend, ask, tell, say, openDialog, closeDialog, undo, redo: store.redo });
define({ fullMap, markSheet, moveLabel });
define({ ...files.actions, ...library.actions, ...backup, ...commands, ...exporting });

function start(settings) {
  Object.assign(config, settings);
  byId("loading").remove();
  library.start();
}

window.addEventListener("beforeunload", (event) => {
  grid.finishEditing();
  keepHistory();
  if (!secure()) event.preventDefault();
});
window.addEventListener("pagehide", secure);

// A function that sets properties has to run outside Dash's own update. Some also need to know their input's id.
const later =
  (work) =>
  (...values) =>
    void queueMicrotask(() => work(...values));
const inputId = () => window.dash_clientside.callback_context.inputs_list[0].id;
const withId = (work) => (value) => later(work)(inputId(), value);

window.dash_clientside = {
  ...window.dash_clientside,
  cadash: {
    hooks,
    start: (settings) => void setTimeout(() => start(settings)),
    mount: (isHidden) => (isHidden ? null : withEntered(withValues(structuredClone(config.slots[inputId()])))),
    control: withId(input),
    upload: later(files.upload),
    sheet: later(showSheet),
    readings: later(grid.showReadings),
    drawChart: withId((id, figure) => charts.show(id.split("-")[0], figure)),
    drawMap: (_, figure) => charts.paint("map", figure).then(() => [figure?.caption ?? "", ...signals()]),
    relayout: later(charts.relayout),
    switchOff: later(switchOff),
    select: later(charts.select),
  },
};
