// Downloads: pictures from the browser, documents from the server, and the analysis itself.
import { finishEditing } from "../grid/grid.mjs";
import { closeDialog } from "../page/actions.mjs";
import { fromBase64, saveAs } from "../page/bytes.mjs";
import { byId, componentOf, config, say, sleep } from "../page/dom.mjs";
import { ask, isBusy } from "../page/status.mjs";
import { publish, serialise } from "../state/publish.mjs";
import { state, subscribe } from "../state/store.mjs";
import { entries, findFile } from "../storage/shelf.mjs";
import { local } from "../storage/web.mjs";
import { arrange } from "./arrange.mjs";
import { figureOf } from "./charts.mjs";
import * as pictures from "./pictures.mjs";

const FAILED = "Nothing was exported:";
const STALE = "the chart is out of date. Fix the problem that is shown first.";
let queue = Promise.resolve();

function download(blob, suffix) {
  const safe =
    state.source.title
      .replace(/[^\p{L}\p{N}]+/gu, "-")
      .slice(0, 60)
      .replace(/^-|-$/g, "") || "table";
  saveAs(blob, safe + suffix);
}

// One export at a time, each with its failure reported.
const exporting =
  (work) =>
  (...values) => {
    finishEditing();
    publish();
    queue = queue.then(async () => {
      if (byId("message-text").textContent.startsWith(FAILED)) say("");
      document.body.classList.add("exporting");
      await work(...values).catch((error) => say(`${FAILED} ${error.message}`));
      document.body.classList.remove("exporting");
    });
  };

async function fromServer(kind, more) {
  const { problem, dropped } = await ask("export", { kind, ...more });
  if (dropped) throw new Error("another analysis was opened before it was ready.");
  if (problem) throw new Error(problem);
  return componentOf("exported").props.data;
}

// What the server needs to know of the two maps: which they are, and their key.
async function comparison() {
  const beside = componentOf("view-compare").props.value;
  const kept = (await entries()).find(({ id }) => `kept:${id}` === beside);
  return { beside, of: kept && [kept.id, kept.stamp], key: figureOf("comparison").footnotes.slice(1).join(" ") };
}

async function captionOf(chart) {
  if (document.body.matches(".offline")) {
    say("The server is not answering, so this picture lacks its automatic title and footer.");
    return null;
  }
  const box = document.querySelector(`[data-chart=${chart}]`);
  const name = box.closest(".card")?.querySelector("h2")?.textContent ?? box.ariaLabel;
  return fromServer("caption", { chart, name, ...(chart === "comparison" ? await comparison() : {}) });
}

// The first chart of the view, once that is filled. A view without one gives the map.
async function chartInView() {
  const view = document.querySelector(`[data-panel=${state.view.tab}]`);
  await atRest(view);
  return [...view.querySelectorAll("[data-chart]")].find((box) => box.offsetParent)?.dataset.chart ?? "map";
}

async function atRest(panel) {
  const isLate = () => isBusy("map", panel.dataset.panel) && !document.body.matches(".offline");
  // Dash takes a moment from one callback to the next, so the chart must be found at rest twice running.
  for (let rests = 0; rests < 2; rests = window.Plotly && !isLate() ? rests + 1 : 0) await sleep(25);
}

async function picture(id, format) {
  const panel = document.querySelector(`[data-chart=${id}]`).closest("[data-panel]");
  await atRest(panel);
  if (panel.dataset.status !== "ready") throw new Error(STALE);
  const isUndrawn = id === "inertia-bars" || (id === "map" && state.view.tab !== "map");
  return pictures.render(id, format, await captionOf(id), isUndrawn ? await fromServer(id) : null);
}

async function savePicture(id, format) {
  download(await picture(id, format), `-${id}.${format}`);
}

// The report arrives with an empty <img> for each figure.
async function illustrate({ html, figures }) {
  const report = new DOMParser().parseFromString(html, "text/html");
  for (const image of report.querySelectorAll("img[data-figure]")) {
    const size = { width: Number(image.getAttribute("width")), height: Number(image.getAttribute("height")) };
    const offsets = image.dataset.figure === "map" ? state.view.label_offsets : {};
    image.src = await pictures.draw(figures[image.dataset.figure], size, { offsets });
  }
  return `<!doctype html>\n${report.documentElement.outerHTML}`;
}

// Save asks nothing of the server, and so stands outside the queue.
async function save() {
  finishEditing();
  let text = serialise(state);
  if (state.source.file && componentOf("with-source")?.props.value.length) {
    const file = await findFile(state.source.file);
    const whole = `${text.slice(0, -1)},"file":"${file?.text}"}`;
    if (!file) say("Saved without the source file, which is not in this browser. Open it, and save again.");
    else if (new Blob([whole]).size > config.limits.upload)
      say("Saved without the source file: together they would be too large to open.");
    else text = whole;
  }
  download(new Blob([text], { type: "application/json" }), ".cadash.json");
}

async function saveFromServer(kind, more) {
  const { content, suffix, type } = await fromServer(kind, more);
  download(new Blob([fromBase64(content)], { type }), suffix);
}

// Each of `analyses` is the id and stamp of a kept one, or null for that on the page.
async function deck(analyses) {
  const outlines = [];
  for (const of of analyses) {
    const { figure, size, offsets, ...words } = await fromServer("outline", { of });
    const { layout, dropped } = arrange(figure, ...size, { offsets, forOffice: true });
    if (dropped) say(`There was no room for ${dropped} labels on the slide. Choose a smaller font size.`);
    outlines.push({ ...words, figure: { layout, size } });
  }
  await saveFromServer("deck", { outlines });
}

async function deckOfSeveral() {
  const ids = componentOf("deck-of").props.value;
  const chosen = (await entries())
    .filter(({ id }) => ids.includes(id))
    .sort((a, b) => ids.indexOf(a.id) - ids.indexOf(b.id));
  closeDialog();
  if (!chosen.length) throw new Error("no analysis was ticked.");
  await deck(chosen.map(({ id, stamp }) => [id, stamp]));
}

// For the style sheet, which shows the menu's controls that go with this size.
subscribe(({ view }) => {
  byId("export-menu").dataset.size = view.export_size;
});

export const actions = {
  deck: exporting(() => deck([null])),
  deckOfSeveral: exporting(deckOfSeveral),
  picture: exporting(savePicture),
  pictureInView: exporting(async () => savePicture(await chartInView(), "png")),
  copyMap: exporting(async () => {
    if (!navigator.clipboard?.write) throw new Error("browsers allow copying pictures only on localhost or https.");
    await navigator.clipboard.write([new ClipboardItem({ "image/png": picture("map", "png") })]);
    say("The map is on the clipboard.", "done");
  }),
  document: exporting(saveFromServer),
  report: exporting(async () => {
    download(new Blob([await illustrate(await fromServer("report"))], { type: "text/html" }), "-report.html");
  }),
  saveRefused: () => download(new Blob([local.get("refused")], { type: "application/json" }), "-set-aside.cadash.json"),
  save,
};
