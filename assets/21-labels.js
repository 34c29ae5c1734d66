// Label placement, in pixels. A label may not cover a point or another label, nor leave the plot.
// Among the free places it takes the one that is nearest, least ambiguous and least crossed by lines.
cadash.labels = (() => {
  const CELL = 2;
  const GAPS = [1, 5, 11, 19, 29, 42, 58, 78, 104, 136];
  const LEADER_GAP = 8;
  const PASSES = 2;
  const DIRECTIONS = Array.from({ length: 16 }, (_, i) => {
    const angle = (i * Math.PI) / 8;
    const penalty = i % 4 === 0 ? [0, 1.5, 1, 0.5][i / 4] : i % 2 === 0 ? 2 : 3;
    return { dx: Math.cos(angle), dy: Math.sin(angle), penalty };
  });
  const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

  // A summed-area table of where the points are, so that testing a box costs the same for any number of them.
  function coverage(points, width, height) {
    const columns = Math.ceil(width / CELL) + 1;
    const rows = Math.ceil(height / CELL) + 1;
    const sums = new Int32Array((columns + 1) * (rows + 1));
    const at = (x, y) => y * (columns + 1) + x;
    const cell = (value, count) => clamp(Math.floor(value / CELL), 0, count - 1);
    for (const { x, y, r } of points) {
      for (let j = cell(y - r, rows); j <= cell(y + r, rows); j++) {
        sums.fill(1, at(cell(x - r, columns) + 1, j + 1), at(cell(x + r, columns) + 2, j + 1));
      }
    }
    for (let j = 1; j <= rows; j++) {
      for (let i = 1, run = 0; i <= columns; i++) sums[at(i, j)] = (run += sums[at(i, j)]) + sums[at(i, j - 1)];
    }
    return ({ x, y, w, h }, margin = 0) => {
      const [x0, x1] = [cell(x - w / 2 - margin, columns), cell(x + w / 2 + margin, columns) + 1];
      const [y0, y1] = [cell(y - h / 2 - margin, rows), cell(y + h / 2 + margin, rows) + 1];
      return sums[at(x1, y1)] - sums[at(x0, y1)] - sums[at(x1, y0)] + sums[at(x0, y0)];
    };
  }

  const overlap = (a, b) => Math.abs(a.x - b.x) < (a.w + b.w) / 2 + 2 && Math.abs(a.y - b.y) < (a.h + b.h) / 2;
  const gapTo = (box, p) =>
    Math.hypot(Math.max(Math.abs(p.x - box.x) - box.w / 2, 0), Math.max(Math.abs(p.y - box.y) - box.h / 2, 0));

  function crosses(a, b, box) {
    const [dx, dy] = [(b.x - a.x) / 2, (b.y - a.y) / 2];
    const [mx, my] = [a.x + dx - box.x, a.y + dy - box.y];
    if (Math.abs(mx) > box.w / 2 + Math.abs(dx) || Math.abs(my) > box.h / 2 + Math.abs(dy)) return false;
    return Math.abs(mx * dy - my * dx) <= (box.w / 2) * Math.abs(dy) + (box.h / 2) * Math.abs(dx);
  }

  function intersect(a, b, c, d) {
    const turn = (p, q, r) => (q.x - p.x) * (r.y - p.y) - (q.y - p.y) * (r.x - p.x);
    return turn(a, b, c) * turn(a, b, d) < 0 && turn(c, d, a) * turn(c, d, b) < 0;
  }

  // labels: {x, y, r, w, h, offset?}. Gives each its box {x, y, w, h, leader}, or null where there is no room.
  function place({ labels, points, segments, width, height }) {
    const covered = coverage(points, width, height);
    const boxes = labels.map(() => null);
    const inside = (box) =>
      box.x >= box.w / 2 + 1 && box.x <= width - box.w / 2 - 1 && box.y >= box.h / 2 + 1 && box.y <= height - box.h / 2 - 1;
    const isFree = (box, i) =>
      inside(box) && !covered(box) && !boxes.some((other, j) => other && j !== i && overlap(box, other));

    function cost(box, i, base) {
      const label = labels[i];
      const gap = gapTo(box, label) - label.r;
      let total = base + gap;
      // A label about as near to another point as to its own could be taken for that one's.
      const rival = labels.some(
        (p) => Math.hypot(p.x - label.x, p.y - label.y) > 2 && gapTo(box, p) - p.r < Math.min(gap, LEADER_GAP) + 3,
      );
      box.leader = gap > LEADER_GAP || (rival && gap > 4);
      if (rival) total += 14;
      for (const [a, b, weight] of segments) if (crosses(a, b, box)) total += weight;
      boxes.forEach((other, j) => {
        if (!other || j === i) return;
        if (box.leader && crosses(label, box, other)) total += 45;
        if (other.leader && crosses(labels[j], other, box)) total += 45;
        if (box.leader && other.leader && intersect(label, box, labels[j], other)) total += 15;
      });
      return total;
    }

    function best(i) {
      const { x, y, r, w, h } = labels[i];
      let found = null;
      const consider = (box, base) => {
        if (!isFree(box, i)) return;
        box.cost = cost(box, i, base);
        if (!found || box.cost < found.cost) found = box;
      };
      for (const gap of GAPS) {
        if (found && found.cost <= gap + CELL) break;
        for (const { dx, dy, penalty } of DIRECTIONS) {
          const reach = (r + CELL + gap) / (gap < 5 ? Math.max(Math.abs(dx), Math.abs(dy)) : 1);
          const lean = (d) => clamp(d * 1.6, -1, 1) / 2;
          consider({ x: x + dx * reach + lean(dx) * w, y: y + dy * reach + lean(dy) * h, w, h }, penalty);
        }
      }
      if (found) return found;
      for (let cy = h / 2 + 1; cy < height; cy += 5) {
        for (let cx = w / 2 + 1; cx < width; cx += 8) consider({ x: cx, y: cy, w, h }, 0);
      }
      return found;
    }

    // Labels that the user has dragged stay put, as far as the plot's edges allow.
    labels.forEach(({ x, y, r, w, h, offset }, i) => {
      if (!offset) return;
      const box = {
        x: clamp(x + offset[0], w / 2 + 1, width - w / 2 - 1),
        y: clamp(y + offset[1], h / 2 + 1, height - h / 2 - 1),
        w,
        h,
      };
      boxes[i] = { ...box, leader: gapTo(box, { x, y }) - r > LEADER_GAP };
    });
    const crowding = labels.map((label) => covered({ ...label, w: 0, h: 0 }, 36));
    const order = [...labels.keys()].filter((i) => !labels[i].offset).sort((a, b) => crowding[b] - crowding[a]);
    for (const i of order) boxes[i] = best(i);
    for (let pass = 0; pass < PASSES && boxes.every(Boolean); pass++) {
      for (const i of order) if (cost(boxes[i], i, 0) > LEADER_GAP) boxes[i] = best(i) ?? boxes[i];
    }
    return boxes;
  }

  return { place };
})();
