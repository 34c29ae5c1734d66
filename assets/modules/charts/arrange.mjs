// Turns a map from the server (layouts/figures/biplot.py) into a Plotly figure of a given size: margins,
// ranges with equal units, wrapped titles and placed labels. The screen and every export go through here.
import { clamp } from "./geometry.mjs";
import { place } from "./labels.mjs";
import * as text from "./text.mjs";

const LINE = 1.3; // Plotly's line spacing
// Where labels would crowd the plot they are set smaller, and only then cut short.
// An attempt is [font factor, longest line in ems, most lines, most of the plot that labels may cover].
const ATTEMPTS = [
  [1, 20, 3, 0.16],
  [0.9, 20, 3, 0.2],
  [0.8, 20, 3, 0.5],
  [0.8, 12, 2, 0.5],
  [0.8, 14, 1, 0.5],
  [0.8, 9, 1, 0.5],
  [0.8, 5, 1, 1],
];
const SMALL = 0.9; // of the font size, for the base
const LEAST_FONT = 8;
const MOST_SEGMENTS = 200;

const radius = (size) => size * 0.6 + 0.5; // Plotly draws triangles and diamonds a little beyond their size

function extentOf(traces) {
  const extent = [0, 0, 0, 0];
  for (const { x, y } of traces) {
    x.forEach((value, i) => {
      if (value === null) return;
      extent[0] = Math.min(extent[0], value);
      extent[1] = Math.max(extent[1], value);
      extent[2] = Math.min(extent[2], y[i]);
      extent[3] = Math.max(extent[3], y[i]);
    });
  }
  return extent;
}

function rangesFor([x0, x1, y0, y1], width, height, pad, strip) {
  const perPixel = (span, pixels, margin) => span / Math.max(pixels - 2 * margin, pixels / 2);
  const across = perPixel(x1 - x0, width, Math.min(pad * 1.8, width / 12));
  const unit = (strip ? across : Math.max(across, perPixel(y1 - y0, height, pad))) || 1 / width;
  const around = (low, high, pixels) => [(low + high - unit * pixels) / 2, (low + high + unit * pixels) / 2];
  return { x: around(x0, x1, width), y: strip ? [y0 - 0.6, y1 + 0.6] : around(y0, y1, height) };
}

function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return [1, 2, 5, 10].find((step) => step * power >= least) * power;
}

// The points and lines that labels should keep off, in pixels.
function obstacles(traces, toPixels, isInView) {
  const points = [];
  const segments = [];
  for (const trace of traces) {
    const at = trace.x.map((x, i) => (x === null ? null : toPixels(x, trace.y[i])));
    const size = trace.marker?.size ?? 0;
    at.forEach((point, i) => {
      const r = radius(size[i] ?? size) * (trace.marker?.symbol === "arrow" ? 1.7 : 1);
      if (["points", "places"].includes(trace.meta) && isInView(point)) points.push({ ...point, r });
      if (trace.meta === "line" && point && at[i - 1]) segments.push({ from: at[i - 1], to: point, weight: 12 });
    });
  }
  return { points, segments: segments.slice(0, MOST_SEGMENTS) };
}

// A label as wide as it may be, and on two lines as well if it is one long line.
function shapesOf(label, size, family, limit, most) {
  const measure = (line) => text.width(line, size, family, label.italic);
  const wide = text.wrap(label.text, limit, measure, most);
  const words = label.text.split(" ");
  const halves = words.slice(1).map((_, k) => [words.slice(0, k + 1).join(" "), words.slice(k + 1).join(" ")]);
  const widthOf = (lines) => Math.max(...lines.map(measure));
  const isLong = most > 1 && wide.length === 1 && widthOf(wide) > 7 * size;
  const narrow = isLong ? halves.sort((a, b) => widthOf(a) - widthOf(b)).slice(0, 1) : [];
  return [wide, ...narrow].map((lines) => ({
    lines,
    w: widthOf(lines) + 2,
    h: size * (LINE * (lines.length - 1) + 1.2) + 2,
  }));
}

function annotate(pane, traces, ranges, width, height, font, offsets) {
  const toPixels = (x, y) => ({
    x: ((x - ranges.x[0]) / (ranges.x[1] - ranges.x[0])) * width,
    y: ((ranges.y[1] - y) / (ranges.y[1] - ranges.y[0])) * height,
  });
  const isInView = ({ x, y }) => x >= 0 && x <= width && y >= 0 && y <= height;
  const { points, segments } = obstacles(traces, toPixels, isInView);
  const origin = toPixels(0, 0);
  segments.push(
    { from: { x: origin.x, y: 0 }, to: { x: origin.x, y: height }, weight: 4 },
    { from: { x: 0, y: origin.y }, to: { x: width, y: origin.y }, weight: 9 },
  );
  const wanted = pane.labels.filter((label) => isInView(toPixels(label.x, label.y)));
  let labels, boxes, size;
  for (const [factor, ems, most, cover] of ATTEMPTS) {
    size = Math.max(font.size * factor, LEAST_FONT);
    labels = wanted.map((label) => ({
      ...toPixels(label.x, label.y),
      r: radius(label.size),
      shapes: shapesOf(label, size, font.family, Math.min(ems * size, width * 0.7), most),
      offset: offsets[label.id]?.map((value) => value * font.size),
    }));
    const area = labels.reduce((sum, { shapes: [{ w, h }] }) => sum + w * h, 0);
    if (cover < 1 && area > cover * width * height) continue;
    boxes = place({ labels, points, segments, width, height });
    if (boxes.every(Boolean)) break;
  }
  const annotations = wanted.flatMap((label, i) =>
    boxes[i]
      ? {
          name: label.id,
          text: boxes[i].lines.join("<br>"),
          x: label.x,
          y: label.y,
          xref: `x${pane.axis}`,
          yref: `y${pane.axis}`,
          ax: boxes[i].x - labels[i].x,
          ay: boxes[i].y - labels[i].y,
          xanchor: "center",
          yanchor: "middle",
          font: { size, color: label.colour, style: label.italic ? "italic" : "normal" },
          borderpad: 0,
          borderwidth: 0,
          // The arrow is always there, since only its tail can be dragged; it shows as a leader line.
          showarrow: true,
          arrowhead: 0,
          arrowwidth: 0.7,
          arrowcolor: boxes[i].leader ? "#7b8590" : "rgba(0,0,0,0)",
          standoff: label.size / 2 + 1,
        }
      : [],
  );
  return { annotations, dropped: wanted.length - annotations.length };
}

function legendLines(figure, width, measure, size) {
  const widths = figure.data.filter((trace) => trace.showlegend).map((trace) => measure(trace.name) + 46);
  const total = widths.reduce((a, b) => a + b, 0);
  // Plotly puts a legend that needs several lines in columns as wide as its widest entry.
  const perLine = total <= width ? widths.length : Math.max(1, Math.floor(width / (Math.max(...widths) + size)));
  return widths.length ? Math.ceil(widths.length / perLine) : 0;
}

const paperText = (lines, x, y, font, more) => ({
  text: lines.join("<br>"),
  x,
  y,
  font,
  xref: "paper",
  yref: "paper",
  showarrow: false,
  borderpad: 0,
  ...more,
});

const footnote = (lines, font, { l, b }) =>
  paperText(
    lines,
    0,
    0,
    { ...font, size: font.size * SMALL, color: "#566270" },
    {
      xanchor: "left",
      yanchor: "bottom",
      align: "left",
      xshift: font.size - l,
      yshift: 3 - b,
    },
  );

// Any other chart, with room made under it for the base.
export function withBase({ data, layout }, base, width) {
  const { font } = layout;
  const lines = text.wrap(base, width - 2 * font.size, (line) => text.width(line, font.size * SMALL, font.family), 3);
  const room = Math.ceil(lines.length * font.size * SMALL * LINE) + 6;
  const title = { text: lines.join("<br>"), font: { size: font.size * SMALL, color: "#566270" }, automargin: true };
  const place = { x: 0.01, y: 0.001, xref: "container", yref: "container", xanchor: "left", yanchor: "bottom" };
  return { data, layout: { ...layout, title: { ...title, ...place, pad: { b: 4 } } }, room };
}

export function arrange(figure, width, height, { offsets = {}, zoom = null } = {}) {
  const { panes } = figure;
  if (!panes) return { ...figure, layout: { ...figure.layout } };
  const { font } = figure.layout;
  const em = font.size;
  const wrap = (words, limit, size = em) =>
    words ? text.wrap(words, limit, (line) => text.width(line, size, font.family), 3) : [];
  const most = (lines) => Math.max(...panes.map((pane) => lines(pane).length));
  const column = width / panes.length;
  const title = wrap(figure.title, width - 2 * em, em * 1.3);
  const heading = (pane) => wrap(pane.title, column - 6 * em);
  const xTitle = (pane) => wrap(pane.xTitle, column - 7 * em);
  const yTitle = (pane) => wrap(pane.yTitle, height - 5 * em);
  const reach = Math.max(...extentOf(figure.data).map(Math.abs));
  const ticks = em * (3.1 + 0.5 * clamp(Math.ceil(-Math.log10(reach * 10)), 0, 3)); // small numbers are longer
  const left = most(yTitle) ? ticks + em * (0.5 + LINE * most(yTitle)) : em;
  const base = wrap(figure.base, width - 2 * em, em * SMALL);
  const bottom = (most(xTitle) ? em * (2.4 + LINE * most(xTitle)) : em) + base.length * em * SMALL * LINE;
  const legend = legendLines(figure, width - left - em, (name) => text.width(name, em, font.family), em);
  const headings = most(heading) ? em * (0.4 + LINE * most(heading)) : 0;
  const titles = title.length ? em * (0.5 + 1.3 * LINE * title.length) : 0;
  const top = titles + legend * Math.max(em * LINE + 3, 19) + 12 + headings;
  const margin = Object.fromEntries(
    Object.entries({ l: left, r: em, t: top, b: bottom }).map(([side, pixels]) => [side, Math.round(pixels)]),
  );
  const paper = { w: width - margin.l - margin.r, h: height - margin.t - margin.b };
  const paneWidth = (paper.w - (panes.length - 1) * (left + em)) / panes.length;
  const layout = { ...figure.layout, margin: { ...margin, pad: 0, autoexpand: false }, annotations: [] };
  layout.legend = { ...layout.legend, x: 0, y: 1 + (headings + 2) / paper.h, yanchor: "bottom" };
  const notes = [];
  let dropped = 0;

  panes.forEach((pane, p) => {
    const traces = figure.data.filter((trace) => trace.xaxis === `x${pane.axis}`);
    const extent = extentOf(figure.sameScale ? figure.data : traces);
    const ranges = zoom ?? rangesFor(extent, paneWidth, paper.h, 2.4 * em, pane.strip);
    const start = (p * (paneWidth + left + em)) / paper.w;
    const end = Math.min(start + paneWidth / paper.w, 1);
    const [x, y] = [`xaxis${pane.axis}`, `yaxis${pane.axis}`];
    const dtick = roundStep(((ranges.x[1] - ranges.x[0]) / paneWidth) * 4 * em);
    layout[x] = { ...layout[x], dtick, range: [...ranges.x], domain: [start, end] };
    layout[y] = { ...layout[y], dtick, range: [...ranges.y] };
    const placed = annotate(pane, traces, ranges, paneWidth, paper.h, font, offsets);
    layout.annotations.push(...placed.annotations);
    dropped += placed.dropped;
    notes.push(
      paperText(xTitle(pane), (start + end) / 2, 0, font, { xanchor: "center", yanchor: "top", yshift: -1.9 * em }),
      paperText(yTitle(pane), start, 0.5, font, {
        xanchor: "right",
        yanchor: "middle",
        xshift: -ticks,
        textangle: -90,
      }),
      paperText(
        heading(pane),
        start,
        1,
        { ...font, weight: 600 },
        { xanchor: "left", yanchor: "bottom", yshift: 2, align: "left" },
      ),
    );
  });
  const titleFont = { ...font, size: em * 1.25, weight: 600 };
  const centre = (width / 2 - margin.l) / paper.w;
  notes.push(paperText(title, centre, 1, titleFont, { xanchor: "center", yanchor: "top", yshift: margin.t - em / 2 }));
  notes.push(footnote(base, font, margin));
  layout.annotations.push(...notes.filter((note) => note.text));
  return { data: figure.data, layout, dropped };
}
