// The clipboard, and the grid's keys for a range of cells.
import { byId, isTyping } from "../page/dom.mjs";
import { openText } from "../page/files.mjs";
import * as store from "../state/store.mjs";
import * as edits from "../state/table.mjs";
import { categories, fits } from "./commands.mjs";
import * as grid from "./grid.mjs";

const inGrid = (element) => element.closest?.("#grid");

// Spreadsheets copy cells with tabs between them, and quote those that hold a tab or a line break.
function splitBlock(text) {
  const lines = [[]];
  const cells = `${text.replace(/\r\n?/g, "\n").replace(/\n$/, "")}\n`;
  for (const [, quoted, plain, end] of cells.matchAll(/(?:"((?:[^"]|"")*)"|([^\t\n]*))([\t\n])/g)) {
    lines.at(-1).push(plain ?? quoted.replaceAll('""', '"').replaceAll("\n", " "));
    if (end === "\n") lines.push([]);
  }
  return lines.slice(0, -1);
}

function pasteInGrid(text) {
  const block = splitBlock(text);
  const [top, left] = [grid.span("rows")[0], grid.span("columns")[0]];
  const isWord = (cell) => /\p{L}/u.test(cell ?? "");
  const hasLabels = block[0].slice(1).some(isWord) && block.slice(1).some((line) => isWord(line[0]));
  const isDelimited =
    !text.includes("\t") &&
    block.length > 2 &&
    left >= 0 &&
    isWord(text) &&
    block.every(([line]) => /[,;].*[,;]/.test(line));
  // A whole table, labels and all, pasted at the top left goes to the file reader, which also finds its totals.
  if (top <= 0 && left <= 0 && (hasLabels || isDelimited)) return openText(text);
  const size = (side, end) => Math.max(categories(side).length, end);
  if (fits(size("rows", top + block.length), size("columns", left + block[0].length))) {
    store.commit(edits.write(store.state, top, left, block));
  }
}

function selectedBlock(cell) {
  const indices = (side) =>
    Array.from({ length: grid.span(side)[1] - grid.span(side)[0] + 1 }, (_, k) => grid.span(side)[0] + k);
  return indices("rows").map((i) => indices("columns").map((j) => cell(i, j)));
}

document.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text/plain");
  const focused = document.activeElement;
  const isBlock = /[\t\n]/.test(text.trim());
  if (!text || !store.state || focused.closest("dialog")) return;
  if (isTyping(focused) && !(inGrid(focused) && isBlock)) return;
  event.preventDefault();
  const toGrid = inGrid(focused);
  grid.finishEditing();
  if (toGrid) pasteInGrid(text);
  else if (isBlock) openText(text);
});

document.addEventListener("copy", (event) => {
  if (!inGrid(document.activeElement) || isTyping(document.activeElement)) return;
  event.clipboardData.setData(
    "text/plain",
    selectedBlock(grid.textAt)
      .map((line) => line.join("\t"))
      .join("\n"),
  );
  event.preventDefault();
});

document.addEventListener("contextmenu", (event) => {
  const cell = event.target.closest?.("#grid .ag-cell");
  if (!cell || isTyping(event.target)) return;
  event.preventDefault();
  const isRowLabel = cell.matches(".cell-label");
  for (const side of ["rows", "columns"]) byId(`${side}-menu`).open = isRowLabel === (side === "rows");
});

function onKey(event) {
  if (!inGrid(event.target) || isTyping(event.target)) return;
  // Tab moves from cell to cell, so Escape is the keyboard's way out to the menus, and leaves their target as it is.
  if (event.key === "Escape") document.querySelector("#rows-menu summary").focus();
  if (event.key !== "Delete") return;
  const block = selectedBlock(() => "");
  if (block.length * block[0].length === 1) return; // the grid clears a single cell itself
  event.stopPropagation();
  store.commit(edits.write(store.state, grid.span("rows")[0], grid.span("columns")[0], block));
}
document.addEventListener("keydown", onKey, true);
