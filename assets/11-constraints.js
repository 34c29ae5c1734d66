// The list of constraint switches, and the dialog in which one is built.
(() => {
  const { store, page, channel, sections, actions, conditions } = cadash;
  const BLANK = { kind: "equal", side: "columns", on: true, categories: [], labels: [], degree: 1, text: "", factors: [] };
  const picksCategories = () => draft.kind === "equal" || draft.kind === "gaps";
  let draft = BLANK;
  let editing = null;

  function rewrite(change) {
    const constraints = change(store.get().settings.constraints);
    store.commit(store.changed("settings", { constraints }));
  }

  // The server words the draft or says what is wrong with it, and hands it back complete.
  const check = () => channel.ask("builder", { draft, retyped: draft.retyped ?? false });

  function openBuilder(index) {
    editing = index;
    draft = store.get().settings.constraints[index] ?? BLANK;
    page.refresh();
    page.openDialog("builder");
    check();
  }

  // A switch moves at once; its cost follows with the server's next list.
  store.subscribe(({ table, settings: { constraints } }, before) => {
    const switches = document.querySelectorAll("#switches [role=switch]");
    if (table !== before?.table || switches.length !== constraints.length) return;
    switches.forEach((toggle, i) => toggle.ariaDisabled || (toggle.ariaChecked = constraints[i].on));
  });

  sections.draft = {
    get: (field) => (["categories", "factors"].includes(field) ? undefined : draft[field]),
    set(field, value) {
      if (JSON.stringify(draft[field]) === JSON.stringify(value)) return;
      const fresh = field === "side" || (field === "kind" && !picksCategories());
      draft = { ...draft, ...(fresh && { categories: [] }), [field]: value };
      if (field === "side") draft.factors = [];
      if (field !== "categories" && !picksCategories()) draft.retyped = true;
      page.refresh();
      check();
    },
  };

  Object.assign(actions, {
    newConstraint: () => openBuilder(null),
    editConstraint: openBuilder,
    addConstraint: (constraint) => rewrite((all) => [...all, constraint]),
    makeEqual(constraint) {
      actions.addConstraint(constraint);
      actions.select([]);
    },
    deleteConstraint: (index) => rewrite((all) => all.filter((_, i) => i !== index)),
    toggleConstraint: (index) => rewrite((all) => all.map((c, i) => (i === index ? { ...c, on: !c.on } : c))),
    async saveConstraint() {
      const constraint = (await channel.ask("builder", { draft, retyped: draft.retyped ?? false, final: true }))?.data;
      if (!constraint) return;
      rewrite((all) => (editing === null ? [...all, constraint] : all.with(editing, constraint)));
      page.byId("builder").close();
    },
  });

  Object.assign(conditions, {
    draftCategories: picksCategories,
    draftDegree: () => draft.kind === "trend",
    draftText: () => ["contrast", "span", "remove"].includes(draft.kind),
    draftFactors: () => ["span", "remove"].includes(draft.kind),
  });
})();
