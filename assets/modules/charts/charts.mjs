// The maps on the page: drawn to the size of their box, with zooming, label dragging and point selection.
import { byId, setProps, sleep } from "../page/dom.mjs";
import { setView } from "../state/edits.mjs";
import { state, subscribe } from "../state/store.mjs";
import { setPicture } from "../storage/current.mjs";
import { arrange } from "./arrange.mjs";
import { thumbnail } from "./thumbnail.mjs";

const DRAWING_MS = 400;
const maps = new Map();
export const plotOf = (id) => byId(id)?.querySelector(".js-plotly-plot");
export const figureOf = (id) => maps.get(id)?.figure;
const resized = new ResizeObserver((entries) => {
  for (const { target } of entries) draw(target.dataset.chart, true);
});

function draw(id, onlyIfResized = false) {
  const map = maps.get(id);
  const { clientWidth: width, clientHeight: height } = map.box;
  if (width < 150 || height < 120 || (onlyIfResized && map.size === `${width} ${height}`)) return;
  if (onlyIfResized) map.zoom = null;
  map.size = `${width} ${height}`;
  const { dropped, ...figure } = arrange(map.figure, width, height, optionsOf(id));
  figure.layout.dragmode = plotOf(id)?.layout?.dragmode ?? figure.layout.dragmode;
  map.box.dataset.note = dropped ? `No room for ${dropped} labels at this size` : "";
  figure.data = [...(map.figure.trails ?? []), ...figure.data]; // for the screen alone: no export, range or label knows of them
  setProps(id, { figure });
}

export function optionsOf(id) {
  return { offsets: id === "map" ? state.view.label_offsets : {}, zoom: maps.get(id)?.zoom };
}

export function show(id, figure) {
  const box = document.querySelector(`[data-chart=${id}]`);
  if (!box) return;
  const old = maps.get(id);
  const positions = (f) => JSON.stringify(f.data.filter((t) => t.meta === "points").map((t) => [t.x, t.y]));
  const zoom = old?.zoom && positions(old.figure) === positions(figure) ? old.zoom : null;
  maps.set(id, { figure, box, zoom });
  if (old && old.box !== box) resized.unobserve(old.box);
  if (old?.box !== box) resized.observe(box);
  draw(id);
}

// Resolves once the chart has been painted, so that nothing else competes with it.
export async function paint(id, figure) {
  if (!figure || figure === figureOf(id)) return;
  const plot = plotOf(id);
  const painted = new Promise((done) => plot?.once?.("plotly_afterplot", () => requestAnimationFrame(done)));
  queueMicrotask(() => show(id, figure)); // outside Dash's own update
  await Promise.race([painted, sleep(plot?.once && plot.offsetParent ? DRAWING_MS : 0)]);
  await sleep(0);
  if (figureOf(id) === figure) setPicture(thumbnail(figure));
}

export function relayout(change) {
  const map = maps.get("map");
  const layout = plotOf("map")?.layout;
  if (!map || !change || !layout) return;
  const keys = Object.keys(change);
  const dragged = keys.map((key) => key.match(/^annotations\[(\d+)\]\.a[xy]$/)).find(Boolean);
  if (dragged) {
    const { name, ax, ay, toMiddle } = layout.annotations[dragged[1]];
    const { font_size, label_offsets } = state.view;
    setView("label_offsets", { ...label_offsets, [name]: [(ax + toMiddle) / font_size, ay / font_size] });
  } else if (keys.some((key) => /^[xy]axis\.(auto)?range/.test(key))) {
    const isReset = keys.some((key) => key.endsWith("autorange"));
    map.zoom = isReset ? null : { x: [...layout.xaxis.range], y: [...layout.yaxis.range] };
    draw("map");
  }
}

let extending = false;
function noteKeys(event) {
  extending = event.shiftKey || event.ctrlKey || event.metaKey;
}
document.addEventListener("pointerdown", noteKeys, true);

export function select(event) {
  const ids = (event?.points ?? []).map((point) => point.id).filter(Boolean);
  if (!ids.length) return;
  const { selected } = state.view;
  const toggled = [...selected.filter((id) => !ids.includes(id)), ...ids.filter((id) => !selected.includes(id))];
  setView("selected", extending ? toggled : ids);
  setProps("map", { clickData: { cleared: Date.now() } }); // so that the same point can be clicked again
  if (event.range || event.lassoPoints) draw("map");
}

// The keyboard's way to a point: find it by name and press Enter.
document.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.target.id !== "view-search") return;
  const found = maps.get("map")?.figure.panes?.[0].found ?? [];
  if (found.length) setView("selected", found.slice(0, 1));
});

subscribe((_, before) => {
  if (maps.has("map") && state.view.label_offsets !== before.view.label_offsets) draw("map");
});
