// The labels of a moon plot: outside the circle, in the order of their directions, spread where they would collide.
import * as text from "./text.mjs";

const GAP = 14;

// The nearest centres, in the same order, at which boxes of these heights do not overlap (pool adjacent violators).
function spread(centres, heights, room) {
  const runs = [];
  const settle = (run) => {
    run.top = Math.min(Math.max(run.sum / run.count, 0), room - run.height);
    return run;
  };
  centres.forEach((centre, i) => {
    let run = settle({ count: 1, sum: centre - heights[i] / 2, height: heights[i] });
    while (runs.length && runs.at(-1).top + runs.at(-1).height > run.top) {
      const above = runs.pop();
      const sum = above.sum + run.sum - run.count * above.height;
      run = settle({ count: above.count + run.count, sum, height: above.height + run.height });
    }
    runs.push(run);
  });
  const tops = [];
  for (const { top, count } of runs) {
    for (let k = 0; k < count; k++) tops.push(k ? tops.at(-1) + heights[tops.length - 1] : top);
  }
  return tops.map((top, i) => top + heights[i] / 2);
}

// `scales` has, by id, each label's size as a multiple of the font's.
export function aroundRim(labels, scales, toPixels, width, height, font) {
  const centre = toPixels(0, 0);
  const reach = toPixels(1, 0).x - centre.x + GAP;
  return [-1, 1].flatMap((side) => {
    const own = labels.filter(({ x }) => (x < 0 ? -1 : 1) === side).sort((a, b) => b.y - a.y);
    const wanted = own.map(({ id }) => scales[id] * font.size);
    const shrink = Math.min(1, height / (text.LINE * wanted.reduce((a, b) => a + b, 0)));
    const sizes = wanted.map((size) => size * shrink);
    const ys = spread(
      own.map(({ y }) => centre.y - y * reach),
      sizes.map((size) => size * text.LINE),
      height,
    );
    return own.map((label, i) => {
      const [at, size] = [toPixels(label.x, label.y), sizes[i]];
      const across = Math.sqrt(Math.max(reach ** 2 - Math.max(Math.abs(ys[i] - centre.y) - size / 2, 0) ** 2, 16));
      const measure = (line) => text.width(line, size, font.family, label);
      const lines = text.wrap(label.text, Math.max(width / 2 - across - size, 3 * size), measure, 1);
      const x = centre.x + side * (across + measure(lines[0]) / 2);
      const leader = Math.abs(ys[i] - centre.y + label.y * reach) > size / 2;
      return {
        label,
        size,
        box: { lines, leader, w: measure(lines[0]), h: size * text.LINE },
        offset: [x - at.x, ys[i] - at.y],
      };
    });
  });
}
