// The maps on the page: drawn to the size of their box, with zooming, label dragging and point selection.
cadash.charts = (() => {
  const { store, page, sections, arrange } = cadash;
  const DRAWING_MS = 400;
  const maps = new Map();
  const plotOf = (id) => page.byId(id)?.querySelector(".js-plotly-plot");
  const resized = new ResizeObserver((entries) => entries.forEach(({ target }) => draw(target.dataset.chart, true)));

  function draw(id, onlyIfResized = false) {
    const map = maps.get(id);
    const { clientWidth: width, clientHeight: height } = map.box;
    if (width < 150 || height < 120 || (onlyIfResized && map.size === `${width} ${height}`)) return;
    if (onlyIfResized) map.zoom = null;
    map.size = `${width} ${height}`;
    const { dropped, ...figure } = arrange(map.figure, width, height, optionsOf(id));
    figure.layout.dragmode = plotOf(id)?.layout?.dragmode ?? figure.layout.dragmode;
    map.box.dataset.note = dropped ? `No room for ${dropped} labels at this size` : "";
    window.dash_clientside.set_props(id, { figure });
  }

  function optionsOf(id) {
    return { offsets: id === "map" ? store.get().view.label_offsets : {}, zoom: maps.get(id)?.zoom };
  }

  function show(id, figure) {
    const box = document.querySelector(`[data-chart=${id}]`);
    const old = maps.get(id);
    const positions = (f) => JSON.stringify(f.data.filter((t) => t.meta === "points").map((t) => [t.x, t.y]));
    const zoom = old?.zoom && positions(old.figure) === positions(figure) ? old.zoom : null;
    maps.set(id, { figure, box, zoom });
    if (!old) resized.observe(box);
    draw(id);
  }

  // Run `then` once the chart has been painted, so that nothing else competes with it.
  function afterDrawing(id, then) {
    const plot = id && plotOf(id);
    if (!plot?.once) return then();
    const timer = setTimeout(then, DRAWING_MS);
    plot.once("plotly_afterplot", () => {
      clearTimeout(timer);
      requestAnimationFrame(() => setTimeout(then));
    });
  }

  function relayout(change) {
    const map = maps.get("map");
    const layout = plotOf("map")?.layout;
    if (!map || !change || !layout) return;
    const keys = Object.keys(change);
    const dragged = keys.map((key) => key.match(/^annotations\[(\d+)\]\.a[xy]$/)).find(Boolean);
    if (dragged) {
      const { name, ax, ay } = layout.annotations[dragged[1]];
      const { font_size, label_offsets } = store.get().view;
      sections.view.set("label_offsets", { ...label_offsets, [name]: [ax / font_size, ay / font_size] });
    } else if (keys.some((key) => /^[xy]axis\.(auto)?range/.test(key))) {
      const isReset = keys.some((key) => key.endsWith("autorange"));
      map.zoom = isReset ? null : { x: [...layout.xaxis.range], y: [...layout.yaxis.range] };
      draw("map");
    }
  }

  let extending = false;
  document.addEventListener("pointerdown", (event) => (extending = event.shiftKey || event.ctrlKey || event.metaKey), true);

  function select(event) {
    const ids = (event?.points ?? []).map((point) => point.id).filter(Boolean);
    if (!ids.length) return;
    const { selected } = store.get().view;
    const toggled = [...selected.filter((id) => !ids.includes(id)), ...ids.filter((id) => !selected.includes(id))];
    sections.view.set("selected", extending ? toggled : ids);
    page.set("map", { clickData: { cleared: Date.now() } }); // so that the same point can be clicked again
    if (event.range || event.lassoPoints) draw("map");
  }

  // The keyboard's way to a point: find it by name and press Enter.
  document.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.target.id !== "view-search") return;
    const found = maps.get("map")?.figure.found ?? [];
    if (found.length) sections.view.set("selected", found.slice(0, 1));
  });

  store.subscribe((state, before) => {
    if (maps.has("map") && state.view.label_offsets !== before.view.label_offsets) draw("map");
  });

  return { show, afterDrawing, relayout, select, plotOf, optionsOf, figureOf: (id) => maps.get(id)?.figure };
})();
