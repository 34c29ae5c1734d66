// The raw sheet in the file options: select cells, then mark them as the header, the labels or the counts.
cadash.sheet = (() => {
  const { page, actions, conditions } = cadash;
  const MARKS = ["top", "left", "bottom", "right"];
  let shown = null;
  let corners = null;

  const bounds = () => {
    const [[i, j], [k, l]] = corners;
    return [Math.min(i, k), Math.min(j, l), Math.max(i, k), Math.max(j, l)];
  };
  const holds = (box, i, j) => box && i >= box[0] && j >= box[1] && i <= box[2] && j <= box[3];
  const run = (from, to) => Array.from({ length: to - from + 1 }, (_, k) => from + k);

  function show(sheet) {
    shown = sheet;
    corners = null;
    const { header_rows, label_columns, data_range: range } = sheet.options;
    const element = (tag, text, parent) => parent.appendChild(Object.assign(document.createElement(tag), { textContent: text }));
    const table = document.createElement("table");
    const head = table.createTHead().insertRow();
    element("td", "", head);
    sheet.cells[0]?.forEach((_, j) => element("th", j + 1, head));
    const body = table.createTBody();
    sheet.cells.forEach((line, i) => {
      const row = body.insertRow();
      element("th", i + 1, row);
      line.forEach((text, j) => {
        const cell = element("td", text, row);
        if (header_rows?.includes(i)) cell.className = "mark-header";
        else if (label_columns?.includes(j) && holds(range, i, range?.[1])) cell.className = "mark-labels";
        else if (holds(range, i, j)) cell.className = "mark-data";
      });
    });
    page.byId("sheet").replaceChildren(table);
  }

  function select(cell, extend) {
    const at = [cell.parentElement.sectionRowIndex, cell.cellIndex - 1];
    corners = [extend && corners ? corners[0] : at, at];
    const box = bounds();
    for (const td of page.byId("sheet").querySelectorAll("tbody td")) {
      td.classList.toggle("picked", holds(box, td.parentElement.sectionRowIndex, td.cellIndex - 1));
    }
    MARKS.forEach((mark, k) => page.set(`mark-${mark}`, { value: box[k] + 1 }));
  }

  for (const type of ["pointerdown", "pointerover"]) {
    document.addEventListener(type, (event) => {
      const cell = event.buttons === 1 && event.target.closest?.("#sheet tbody td");
      if (cell) select(cell, type === "pointerover" || event.shiftKey);
    });
  }

  // The four boxes under the sheet hold the selection, so it can be typed, also beyond the part that is shown.
  actions.mark = (what) => {
    const typed = MARKS.map((mark) => Number(page.byId(`mark-${mark}`).value) - 1);
    const [top, left, bottom, right] = typed;
    const needed = { header_rows: [top, bottom], label_columns: [left, right], data_range: typed }[what];
    if (!needed.every((index) => Number.isInteger(index) && index >= 0) || needed[0] > needed.at(needed.length / 2)) {
      page.byId("reading-problem").textContent = "Select cells in the sheet first, or type their rows and columns below it.";
      return;
    }
    const [height, width] = shown.shape;
    const [lastRow, lastColumn] = [Math.min(bottom, height - 1), Math.min(right, width - 1)];
    const value = { header_rows: () => run(top, lastRow), label_columns: () => run(left, lastColumn), data_range: () => [top, left, lastRow, lastColumn] };
    cadash.source.choose({ [what]: value[what]() });
  };
  actions.noHeader = () => cadash.source.choose({ header_rows: [] });

  conditions.records = () => cadash.source.layout() !== "table";
  conditions.hasFile = ({ source }) => !!source.file;

  return { show };
})();
