// The editor's commands: its menus, the clipboard and the size of its pane.
(() => {
  const { store, page, grid, actions, conditions, table: edits } = cadash;
  const categories = (side) => store.get().table[side].categories;
  const target = (side) => grid.span(side).map((index) => Math.max(index, 0));
  const inGrid = (element) => element.closest?.("#grid");
  // The table starts in view under the map, and folded away under the other views.
  const pane = { map: "normal", other: "folded" };
  const paneKey = () => (store.get().view.tab === "map" ? "map" : "other");

  function fits(height, width) {
    const { cells } = cadash.config.limits;
    if (height * width <= cells) return true;
    page.say(`That would pass the dashboard's limit of ${cells.toLocaleString("en")} cells. The caengine library for Python has no such limit.`);
    return false;
  }

  const command = (run) => (arg) => {
    grid.finishEditing();
    if (pane[paneKey()] === "folded") actions.tablePane("folded");
    run(...[arg].flat());
  };

  Object.assign(actions, {
    insert: command((side, after) => {
      const at = after ? target(side)[1] + 1 : target(side)[0];
      if (!fits(categories("rows").length + (side === "rows"), categories("columns").length + (side === "columns"))) return;
      store.commit(edits.insert(store.get(), side, at));
      grid.focusOn(side, at);
    }),
    remove: command((side) => {
      const [from, to] = target(side);
      if (to - from + 1 >= categories(side).length) return page.say(`A table cannot be without ${side}.`);
      store.commit(edits.remove(store.get(), side, [from, to]));
    }),
    move: command((side, step) => {
      const [from, to] = target(side);
      const ids = categories(side).map((c) => c.id);
      if (from + step < 0 || to + step >= ids.length) return;
      const moved = ids.splice(from, to - from + 1);
      store.commit(edits.reorder(store.get(), side, ids.toSpliced(from + step, 0, ...moved)));
      grid.focusOn(side, from + step);
    }),
    reverse: command((side) => store.commit(edits.reorder(store.get(), side, categories(side).map((c) => c.id).reverse()))),
    merge: command((side) => {
      const [from, last] = target(side);
      const to = Math.max(last, from + 1);
      if (to >= categories(side).length) return page.say(`"${categories(side)[from].label}" is the last of the ${side}: there is no next one to merge it with.`);
      const next = edits.merge(store.get(), side, [from, to], grid.valueOf);
      if (next.table.cells.some((line) => line.some(Number.isNaN))) return page.say(`These ${side} have cells that are not counts. Fix those, then merge.`);
      store.commit(next);
    }),
    role: command((side, role) => store.commit(edits.changeCategories(store.get(), side, target(side), () => ({ role })))),
    transpose: command(() => store.commit(edits.transpose(store.get()))),
    zeroBlanks() {
      const cells = store.get().table.cells.map((line) => line.map((cell) => (cell === "" ? 0 : cell)));
      store.commit(edits.withTable(store.get(), { cells }));
    },
    decimal: (decimal) => store.commit(edits.withTable(store.get(), { decimal })),
    confirmOrder(side) {
      store.commit(edits.withTable(store.get(), { [side]: { ...store.get().table[side], order_guessed: false } }));
    },
    tablePane(size) {
      pane[paneKey()] = pane[paneKey()] === size ? "normal" : size;
      sizePane();
    },
  });

  function sizePane() {
    const size = pane[paneKey()];
    page.byId("editor").dataset.size = conditions.multiple(store.get()) ? "notes" : size;
    const [larger, hide] = document.querySelectorAll("[data-action=tablePane]");
    larger.textContent = size === "large" ? "Smaller" : "Larger";
    hide.textContent = size === "folded" ? "Show" : "Hide";
  }
  store.subscribe(sizePane);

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
    const isDelimited = !text.includes("\t") && block.length > 2 && left >= 0 && isWord(text) && block.every(([line]) => /[,;].*[,;]/.test(line));
    // A whole table, labels and all, pasted at the top left goes to the file reader, which also finds its totals.
    if (top <= 0 && left <= 0 && (hasLabels || isDelimited)) return cadash.source.openText(text);
    const size = (side, end) => Math.max(categories(side).length, end);
    if (fits(size("rows", top + block.length), size("columns", left + block[0].length))) {
      store.commit(edits.write(store.get(), top, left, block));
    }
  }

  function selectedBlock(cell) {
    const indices = (side) => Array.from({ length: grid.span(side)[1] - grid.span(side)[0] + 1 }, (_, k) => grid.span(side)[0] + k);
    return indices("rows").map((i) => indices("columns").map((j) => cell(i, j)));
  }

  document.addEventListener("paste", (event) => {
    const text = event.clipboardData.getData("text/plain");
    const focused = document.activeElement;
    const isBlock = /[\t\n]/.test(text.trim());
    if (!text || !store.get() || focused.closest("dialog")) return;
    if (page.isTyping(focused) && !(inGrid(focused) && isBlock)) return;
    event.preventDefault();
    const toGrid = inGrid(focused);
    grid.finishEditing();
    if (toGrid) pasteInGrid(text);
    else if (isBlock) cadash.source.openText(text);
  });

  document.addEventListener("copy", (event) => {
    if (!inGrid(document.activeElement) || page.isTyping(document.activeElement)) return;
    event.clipboardData.setData("text/plain", selectedBlock(grid.textAt).map((line) => line.join("\t")).join("\n"));
    event.preventDefault();
  });

  // Tab moves from cell to cell, so Escape is the keyboard's way out to the menus, and leaves their target as it is.
  document.addEventListener("keydown", (event) => {
    if (event.key !== "Escape" || !inGrid(event.target) || page.isTyping(event.target)) return;
    document.querySelector("#rows-menu summary").focus();
  }, true);

  document.addEventListener("contextmenu", (event) => {
    const cell = event.target.closest?.("#grid .ag-cell");
    if (!cell || page.isTyping(event.target)) return;
    event.preventDefault();
    const isRowLabel = cell.matches(".cell-label");
    for (const side of ["rows", "columns"]) page.byId(`${side}-menu`).open = isRowLabel === (side === "rows");
  });

  document.addEventListener("keydown", (event) => {
    if (event.key !== "Delete" || !inGrid(event.target) || page.isTyping(event.target)) return;
    const block = selectedBlock(() => "");
    if (block.length * block[0].length === 1) return; // the grid clears a single cell itself
    event.stopPropagation();
    store.commit(edits.write(store.get(), grid.span("rows")[0], grid.span("columns")[0], block));
  }, true);
})();
