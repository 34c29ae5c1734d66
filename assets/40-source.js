// Getting a table in: files, pasted text and samples, and reading the same file again with other options.
cadash.source = (() => {
  const { store, page, channel, storage, bytes, actions, sections } = cadash;
  const LOST = "The file is no longer in this browser. Open it again to read it another way.";
  // The file in the options dialog: the present one, or one that could not be read without help.
  let trial = null;
  let lastRead = null; // the cells as they came, to tell whether they have been edited since

  async function request(args, options) {
    page.say(null);
    document.body.classList.add("opening");
    const answer = await channel.ask("open", args, options);
    if (answer) document.body.classList.remove("opening");
    if (answer?.data?.analysis) {
      const file = options.file ?? answer.data.file;
      if (file && answer.data.analysis.source.file === file.key) storage.keepFile(file);
      const isEdited = args.again && lastRead && store.get().table.cells !== lastRead;
      store.commit(answer.data.analysis, { cause: args.again ? "reread" : "load" });
      lastRead = store.get().table.cells;
      if (isEdited) page.say("The table was read from the file again, without your edits. Undo brings them back.", "note");
    }
    return answer;
  }

  // Resolves to why the file was refused, or to null.
  async function open(name, text) {
    const file = { name, text, key: null };
    const answer = await request({ name }, { file, bare: true });
    if (!answer?.error) return null;
    if (!answer.data?.canMark) return `${name} was not opened. ${answer.error}`;
    showDialog({ file, options: {}, again: false }, answer.error);
    return null;
  }

  const openOrSay = async (name, text) => {
    const refusal = await open(name, text);
    if (refusal) page.say(refusal);
  };

  function isTooLarge({ name, size }) {
    const { upload } = cadash.config.limits;
    if (size <= upload) return false;
    page.say(`${name ?? "The text"} was not opened: it is larger than the dashboard's limit of ${Math.round(upload / 1e6)} MB. The caengine library for Python has no such limit.`);
    return true;
  }

  async function openBlob(blob, name) {
    if (!isTooLarge(blob)) await openOrSay(name, await bytes.toBase64(blob));
  }

  async function present() {
    const { file: key, options } = store.get().source;
    const file = await storage.findFile(key);
    if (!file) page.say(LOST);
    return file && { file, options, again: true };
  }

  async function reread(attempt) {
    const { file, options, again } = attempt;
    const answer = await request({ name: file.name, options, again }, { file, bare: !again });
    if (answer && !answer.error) attempt.again = true;
    return answer;
  }

  async function fillDialog(problem) {
    page.byId("reading-problem").textContent = problem ?? "";
    const { file, options } = trial;
    const answer = await channel.ask("reading", { name: file.name, options }, { file, bare: true });
    if (answer?.data) cadash.sheet.show((trial.shown = answer.data));
    else if (answer) page.byId("reading-problem").textContent = problem ?? answer.error;
    page.refresh();
  }

  function showDialog(attempt, problem) {
    trial = attempt;
    page.openDialog("reading");
    fillDialog(problem);
  }

  async function choose(options, { fresh = false } = {}) {
    trial.options = { ...(fresh ? {} : trial.options), ...options };
    const answer = await reread(trial);
    if (answer) fillDialog(answer.error);
  }

  // Several columns must all be 0/1 items, so picking any other variable replaces the choice.
  function columnsAfter(picked) {
    const { options, items } = trial.shown;
    const added = picked.filter((name) => !options.columns?.includes(name));
    if (added.length === 1 && !items.includes(added[0])) return added;
    return picked.length > 1 ? picked.filter((name) => items.includes(name)) : picked;
  }

  function chooseVariable(field, value) {
    const { layout, rows, columns, count } = trial.shown.options;
    const [first, ...stacked] = rows ?? [];
    const changes = {
      row: () => ({ rows: [value, ...stacked.filter((name) => name !== value)] }),
      stacked: () => ({ rows: [...new Set([first, ...value])].filter(Boolean) }),
      columns: () => ({ columns: columnsAfter(value) }),
    };
    const next = { layout, rows, columns, count, ...(changes[field]?.() ?? { [field]: value }) };
    // A variable that moves to the other side changes places with the one that was there.
    const clash = next.rows?.some((name) => next.columns?.includes(name));
    if (clash && field === "row") next.columns = [first];
    if (clash && field === "columns" && columns?.length === 1) next.rows = rows.map((name) => (next.columns.includes(name) ? columns[0] : name));
    choose(next);
  }

  function filter([variable, values]) {
    const filters = { ...trial.options.filters, [variable]: values };
    // A filter that the reader chose would come back if it were merely dropped.
    if (!values && variable in (trial.options.filters ?? {})) delete filters[variable];
    else filters[variable] ??= trial.shown.levels[variable];
    choose({ filters });
  }

  sections.read = {
    set(field, value) {
      if (!trial?.shown || !page.byId("reading").open) return;
      const { sheet, encoding, delimiter, decimal, header_rows } = trial.options;
      const option = { [field]: value === "auto" ? null : value };
      // Marks and variables belong to one sheet, split and laid out one way.
      if (field === "sheet") choose({ decimal, ...option }, { fresh: true });
      else if (field === "layout") choose({ sheet, encoding, delimiter, decimal, header_rows, ...option }, { fresh: true });
      else if (field === "encoding" || field === "delimiter") choose({ encoding, delimiter, decimal, ...option }, { fresh: true });
      else if (field === "decimal") choose(option);
      else if (field === "filter") filter([value, trial.shown.options.filters[value] ?? trial.shown.levels[value]]);
      else chooseVariable(field, value);
    },
  };

  // The variables of a multiple analysis are counted from the file, since the table holds only two of them.
  async function readMultiple(change) {
    const { table, settings } = store.get();
    const attempt = await present();
    const { variables = null, missing = "drop" } = { ...table.burt, ...change };
    const args = { name: attempt?.file.name, options: attempt?.options, variables, missing };
    const answer = attempt && (await channel.ask("multiple", args, { file: attempt.file, bare: true }));
    if (attempt && !answer) return;
    page.byId("multiple-problem").textContent = answer?.error ?? "";
    if (!answer?.data) return page.set("settings-method", { value: settings.method });
    const next = store.changed("table", { burt: answer.data });
    store.commit(store.changed("settings", { method: "multiple" }, next));
  }
  sections.multiple = { set: (field, value) => readMultiple({ [field]: value }) };

  async function openSample(args) {
    const answer = await request(args, { bare: true });
    if (answer?.error) page.say(answer.error);
  }

  Object.assign(actions, {
    sample: (sample) => openSample({ sample }),
    blank: () => openSample({ blank: true }),
    async readPasted() {
      const blob = new Blob([page.byId("pasted").value]);
      const refusal = isTooLarge(blob) ? "The text is too long." : await open("Pasted text", await bytes.toBase64(blob));
      page.byId("paste-problem").textContent = refusal ?? "";
      if (!refusal) page.byId("paste").close();
    },
    async fileOptions() {
      const attempt = await present();
      if (attempt) showDialog(attempt);
    },
    async choice(options) {
      const attempt = await present();
      const answer = attempt && (await reread({ ...attempt, options: { ...attempt.options, ...options } }));
      if (answer?.error) page.say(answer.error);
    },
    guessAgain: () => choose({ sheet: trial.options.sheet }, { fresh: true }),
    filter,
  });

  // Both listen before dcc.Upload does, which would read a file of any size into memory.
  document.addEventListener("change", (event) => {
    if (!event.target.closest?.("#upload") || !event.target.files[0] || !isTooLarge(event.target.files[0])) return;
    event.stopPropagation();
    event.target.value = "";
  }, true);
  for (const type of ["dragover", "dragleave", "drop"]) {
    document.addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      event.stopPropagation();
      document.body.classList.toggle("dropping", type === "dragover");
      const [file] = event.dataTransfer.files;
      if (type === "drop" && file) openBlob(file, file.name);
    }, true);
  }

  return {
    request,
    choose,
    readMultiple,
    open: openOrSay,
    openText: (text) => openBlob(new Blob([text]), "Pasted text"),
    layout: () => trial?.shown?.options.layout ?? "table",
  };
})();
