// Charts as PNG and SVG, drawn in the browser at the size the user chose.
import { fromBase64 } from "../page/bytes.mjs";
import { componentOf, say } from "../page/dom.mjs";
import { state } from "../state/store.mjs";
import { arrange, aspectOf, withBase } from "./arrange.mjs";
import * as charts from "./charts.mjs";
import { clamp } from "./geometry.mjs";

const MIN_PIXELS = 2400;
const PLOT_AREA = 360000; // CSS pixels
const MAX_AREA = 1e8; // pixels; browsers refuse much larger canvases
// Centimetres, and the size in points at which the default 12 px type is printed.
const PRESETS = {
  slide: { width: 33.87, height: 19.05, points: 16, dpi: 300 },
  one_column: { width: 8.5, height: 9, points: 7.5 },
  two_columns: { width: 17.5, height: 12, points: 9 },
};

// A frame of the points' own shape, within reason, and room for its margins.
function framed(figure) {
  const isPlane = figure.panes && !figure.panes[0].strip;
  const aspect = clamp((isPlane && aspectOf(figure)) || 1.9, 0.8, 2.2);
  return [Math.sqrt(PLOT_AREA * aspect) + 80, Math.sqrt(PLOT_AREA / aspect) + 80].map(Math.round);
}

// The size to lay a chart out at, in CSS pixels, and how it is then enlarged.
function sizeFor(box, figure) {
  const { export_size, export_width, export_height, export_dpi } = state.view;
  if (export_size === "screen") {
    const [width, height] = box.dataset.chart === "map" ? framed(figure) : [box.clientWidth, box.clientHeight];
    return { width, height, scale: Math.max(3, Math.ceil(MIN_PIXELS / width)), dpi: 300 };
  }
  const points = Math.min(Math.max(export_width * 0.52, 7.5), 18);
  const paper = PRESETS[export_size] ?? { width: export_width, height: export_height, points };
  const perCm = ((72 / 2.54) * 12) / paper.points;
  const [width, height] = [Math.round(paper.width * perCm), Math.round(paper.height * perCm)];
  const dpi = paper.dpi ?? export_dpi;
  return { width, height, scale: (Math.round((paper.width / 2.54) * dpi) + 0.01) / width, dpi, paper };
}

export function draw(figure, format, { width, height: asked, scale, paper }, options) {
  const isForScreen = ({ meta }) => meta === "highlight" || meta === "off";
  const shown = figure.panes ? { ...figure, data: figure.data.filter((trace) => !isForScreen(trace)) } : figure;
  const base = componentOf("trace").props.data?.base;
  const {
    data,
    layout,
    dropped,
    room = 0,
  } = shown.panes ? arrange(shown, width, asked, options) : base ? withBase(shown, base, width) : shown;
  const height = paper ? asked : asked + room;
  if (dropped) say(`There was no room for ${dropped} labels at this size. Choose a larger one.`);
  // WebGL traces would be a bitmap inside the SVG.
  const traces = data.map((trace) => (trace.type === "scattergl" ? { ...trace, type: "scatter" } : trace));
  const still = JSON.parse(JSON.stringify({ data: traces, layout: { ...layout, width, height } }));
  return window.Plotly.toImage(still, { format, width, height, scale: format === "png" ? scale : 1 });
}

function crc32(bytes) {
  let crc = ~0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (0xedb88320 & -(crc & 1));
  }
  return ~crc >>> 0;
}

// A pHYs chunk after the header tells other programs how large to place the picture.
function withResolution(png, dpi) {
  const HEADER = 33;
  const chunk = new Uint8Array([0, 0, 0, 9, 112, 72, 89, 115, ...Array(8).fill(0), 1, 0, 0, 0, 0]);
  const view = new DataView(chunk.buffer);
  for (const at of [8, 12]) view.setUint32(at, Math.round(dpi / 0.0254));
  view.setUint32(17, crc32(chunk.subarray(4, 17)));
  return new Blob([png.subarray(0, HEADER), chunk, png.subarray(HEADER)], { type: "image/png" });
}

// `figure` stands in for a chart that is not on the page just now.
export async function render(id, format, figure = null) {
  const shown = figure ?? charts.figureOf(id) ?? charts.plotOf(id);
  const size = sizeFor(document.querySelector(`[data-chart=${id}]`), shown);
  if (format === "png" && size.width * size.height * size.scale ** 2 > MAX_AREA) {
    throw new Error("that size is too large for a browser to draw. Choose 300 dpi, a smaller size or SVG.");
  }
  const options = charts.optionsOf(id);
  const url = await draw(shown, format, size, options);
  const content = url.slice(url.indexOf(",") + 1);
  if (format === "png") return withResolution(fromBase64(content), size.dpi);
  let svg = decodeURIComponent(content);
  if (size.paper)
    svg = svg.replace(/width="\d+" height="\d+"/, `width="${size.paper.width}cm" height="${size.paper.height}cm"`);
  return new Blob([svg], { type: "image/svg+xml" });
}
