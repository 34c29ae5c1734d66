// A small picture of a map, for the list of analyses.
const [WIDTH, HEIGHT, MARGIN, MOST_POINTS] = [84, 56, 6, 80];

export function thumbnail({ data }) {
  const points = data
    .filter(({ meta }) => meta === "points")
    .flatMap(({ x, y, marker }) =>
      x
        .slice(0, MOST_POINTS)
        .map((_, i) => ({ x: x[i], y: y[i], colour: [marker.color].flat()[Array.isArray(marker.color) ? i : 0] })),
    );
  const [x, y] = ["x", "y"]
    .map((axis) => points.map((point) => point[axis]))
    .map((v) => [Math.min(...v), Math.max(...v)]);
  const scale = Math.min((WIDTH - 2 * MARGIN) / (x[1] - x[0]), (HEIGHT - 2 * MARGIN) / (y[1] - y[0]));
  const at = (value, [low, high]) => ((value - (low + high) / 2) * scale).toFixed(1);
  const dots = points.map((p) => `<circle cx="${at(p.x, x)}" cy="${-at(p.y, y)}" r="2" fill="${p.colour}"/>`);
  const frame = `${-WIDTH / 2} ${-HEIGHT / 2} ${WIDTH} ${HEIGHT}`;
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="${frame}">${dots.join("")}</svg>`;
}
