// How the controls change the settings and the view, and when each control applies.
(() => {
  const { store, sections, actions, conditions } = cadash;
  const TRANSIENT = ["tab", "search", "selected"];
  const TYPED = ["title", "x_title", "y_title", "row_colour", "column_colour", "turn", "tilt", "seed"];
  const AXES = ["x_axis", "y_axis", "z_axis"];
  const scoresSide = { row_scores: "rows", column_scores: "columns" };
  const isOrderedMethod = (method) => method === "monotone" || method === "polynomial";

  // Scores are tied to the categories they were typed for, and shown in the table's present order.
  function scoresText(field) {
    const { settings, table } = store.get();
    const { categories, text } = settings[field];
    const ids = cadash.table.analysedIds(table, scoresSide[field]);
    const values = text.trim().split(/,?\s+|;\s*/);
    const moved = `${ids}` !== `${categories}` && ids.every((id) => categories.includes(id));
    if (!moved || values.length !== categories.length) return text;
    return ids.map((id) => values[categories.indexOf(id)]).join(" ");
  }

  function setSetting(field, value) {
    const { settings, table } = store.get();
    const fields = { [field]: value };
    if (field in scoresSide) {
      fields[field] = { categories: cadash.table.analysedIds(table, scoresSide[field]), text: value };
    }
    if (field === "components") fields.components = [...value].sort((a, b) => a - b);
    if (field === "method" && isOrderedMethod(value) && settings.ordered === "none") fields.ordered = "columns";
    if (field === "method" && value === "multiple" && !table.burt) return cadash.source.readMultiple({});
    if (field === "method") cadash.channel.cancel("multiple");
    const name = field in scoresSide || TYPED.includes(field) ? field : null;
    store.commit(store.changed("settings", fields), { name });
  }

  function setView(field, value) {
    const { view } = store.get();
    const fields = { [field]: value };
    const clash = AXES.includes(field) && AXES.find((axis) => axis !== field && view[axis] === value);
    if (clash && view[field]) fields[clash] = view[field];
    const next = store.changed("view", fields);
    if (TRANSIENT.includes(field)) store.amend(next);
    else store.commit(next, { name: TYPED.includes(field) ? field : null });
  }

  const unlessSame = (get, set) => ({
    get,
    set: (field, value) => JSON.stringify(get(field)) !== JSON.stringify(value) && set(field, value),
  });
  sections.settings = unlessSame(
    (field) => (field in scoresSide ? scoresText(field) : store.get().settings[field]),
    setSetting,
  );
  sections.view = unlessSame((field) => store.get().view[field], setView);
  sections.title = unlessSame(
    (side) => store.get().table[side].title,
    (side, title) => store.commit(store.changed("table", { [side]: { ...store.get().table[side], title } }), { name: side }),
  );
  sections.pick = { set: (_, ids) => sections.view.set("selected", ids) };

  actions.view = (fields) => store.commit(store.changed("view", fields));
  actions.settings = (fields) => store.commit(store.changed("settings", fields));
  actions.both = ([settings, view]) => store.commit(store.changed("view", view, store.changed("settings", settings)));
  actions.select = (ids) => sections.view.set("selected", ids);
  actions.flip = (position) => {
    const { flips } = store.get().view;
    const axis = cadash.sync.axes()[position];
    const next = flips.includes(axis) ? flips.filter((a) => a !== axis) : [...flips, axis];
    if (axis) store.commit(store.changed("view", { flips: next }), { cause: "flip" });
  };

  // Scores that were typed stay in view under any method, since they still space the trend tests.
  function takesScores({ settings }, field) {
    const side = scoresSide[field];
    const isUsed = settings.method === "polynomial" || settings[field].categories.length > 0;
    return (
      (isUsed && [side, "both"].includes(settings.ordered)) ||
      settings.constraints.some((constraint) => constraint.kind === "trend" && constraint.side === side)
    );
  }
  Object.assign(conditions, {
    twoWay: ({ settings }) => settings.method !== "multiple",
    multiple: ({ settings }) => settings.method === "multiple",
    polynomial: ({ settings }) => settings.method === "polynomial",
    rowScores: (state) => takesScores(state, "row_scores"),
    columnScores: (state) => takesScores(state, "column_scores"),
    colours: ({ settings, view }) => settings.method !== "multiple" && !view.greyscale,
    threeAxes: ({ view }) => view.z_axis > 0,
    movedLabels: ({ view }) => Object.keys(view.label_offsets).length > 0,
    selection: ({ view }) => view.selected.length > 0,
    customSize: ({ view }) => view.export_size === "custom",
    printSize: ({ view }) => !["screen", "slide"].includes(view.export_size),
  });
  for (const tab of ["map", "compare", "inertia", "distances", "details"]) {
    conditions[`${tab}Tab`] = ({ view }) => view.tab === tab;
  }
})();
