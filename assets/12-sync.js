// Keeps the panels in step with the analysis. The map is asked for first, because its answer settles which
// axes are flipped; the other panels follow if they are in view and something they depend on has changed.
cadash.sync = (() => {
  const { store, page, channel, conditions } = cadash;
  const LARGE_TABLE = 50000; // cells; edits to a larger one are sent once typing pauses
  const PAUSE_MS = 300;
  const AXES = ["scaling", "x_axis", "y_axis", "z_axis", "flips"];
  const STYLE = ["font_size", "row_colour", "column_colour", "greyscale"];
  const POINTS = [...AXES, ...STYLE, "show", "arrows", "size", "fade", "max_labels"];
  const MAP = [...POINTS, "tab", "ellipses", "search", "selected", "title", "x_title", "y_title", "turn", "tilt"];
  const always = () => true;
  const followers = {
    controls: { visible: always, view: [...AXES, "arrows", "ellipses", "show"] },
    overview: { visible: always, view: [...AXES, ...STYLE] },
    summary: { visible: always, view: AXES },
    selection: { visible: conditions.selection, view: [...AXES, "selected"] },
    compare: { visible: conditions.compareTab, view: [...POINTS, "compare"] },
    inertia: { visible: conditions.inertiaTab, view: STYLE },
    distances: { visible: conditions.distancesTab, view: [...AXES, ...STYLE, "between"] },
    details: { visible: conditions.detailsTab, view: [...AXES, ...STYLE, "cells"] },
  };
  const asked = {};
  let drawn = { axes: [], previous: null };
  let mapPending = false;
  let pause = null;

  function needs(name, fields) {
    const { table, settings, view, source } = store.get();
    const key = JSON.stringify([settings, source, fields.map((field) => view[field])]);
    return asked[name]?.table === table && asked[name].key === key ? null : { table, key };
  }

  // "waiting" greys a panel after a moment; "failed" greys it at once.
  function mark(name, status) {
    const panel = document.querySelector(`[data-panel=${name}]`);
    if (name === "controls" && status === "failed") status = "ready"; // they are the way out of a failure
    panel.dataset.status = status;
    for (const part of panel.children) part.inert = status === "failed" && !part.matches(".stale, .problem");
  }

  function show(name, answer) {
    if (answer.progress && !Object.keys(answer.props).length && !answer.data) return;
    mark(name, answer.error ? "failed" : "ready");
    const problem = page.byId(`${name}-problem`);
    if (problem) problem.textContent = name === "summary" && answer.error === page.byId("map-problem").textContent ? "" : (answer.error ?? "");
    for (const [id, figure] of Object.entries(answer.maps)) cadash.charts.show(id, figure);
  }

  function follow() {
    if (mapPending) return;
    for (const [name, { visible, view }] of Object.entries(followers)) {
      const need = visible(store.get()) && needs(name, view);
      if (!need) continue;
      asked[name] = need;
      mark(name, "waiting");
      channel.ask(name, {}, { each: (answer) => show(name, answer) });
    }
  }

  function showMap(answer) {
    show("map", answer);
    if (answer.data) {
      document.body.classList.remove("undrawn");
      drawn = answer.data;
      const next = store.changed("view", { flips: drawn.flips });
      if (`${drawn.flips}` !== `${store.get().view.flips}`) store.amend(next, "aligned");
      asked.map = needs("map", MAP) ?? asked.map;
    }
    if (!mapPending) return;
    mapPending = false;
    cadash.charts.afterDrawing(answer.maps.map && "map", follow);
  }

  function update(state, before, cause) {
    if (cause === "aligned") return;
    for (const [name, { visible, view }] of Object.entries(followers)) {
      if (visible(state) ? !needs(name, view) : !channel.isWaiting(name)) continue;
      channel.cancel(name);
      delete asked[name];
      mark(name, "waiting");
    }
    const need = needs("map", MAP);
    if (!need) return follow();
    // A state that was loaded, undone or flipped by hand has the flips it should have.
    if (["load", "history", "flip"].includes(cause)) drawn = { ...drawn, previous: null };
    if (cause === "load") document.body.classList.add("undrawn");
    asked.map = need;
    mapPending = true;
    mark("map", "waiting");
    const ask = () => channel.ask("map", { previous: drawn.previous }, { each: showMap });
    const { cells } = state.table;
    clearTimeout(pause);
    if (cause !== "change" || state.table === before.table || cells.length * cells[0].length < LARGE_TABLE) return ask();
    channel.cancel("map");
    pause = setTimeout(ask, PAUSE_MS);
  }

  store.subscribe(update);
  return { axes: () => drawn.axes };
})();
