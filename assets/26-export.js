// Downloads: pictures from the browser, documents from the server, and the analysis itself.
(() => {
  const { store, page, channel, pictures, actions } = cadash;
  const STALE = "the chart is out of date. Fix the problem that is shown first.";
  let queue = Promise.resolve();

  function download(blob, suffix) {
    const stem = store.get().source.name.replace(/(\.cadash)?\.\w{1,5}$/, "");
    const safe = stem.replace(/[^\p{L}\p{N}]+/gu, "-").slice(0, 60).replace(/^-|-$/g, "") || "table";
    const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(blob), download: safe + suffix });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
  }

  // One export at a time, each with its failure reported.
  const exporting = (work) => (arg) => {
    cadash.grid.finishEditing();
    queue = queue.then(async () => {
      document.body.classList.add("exporting");
      await work(arg).catch((error) => page.say(`Nothing was exported: ${error.message}`));
      document.body.classList.remove("exporting");
    });
  };

  async function fromServer(kind) {
    const answer = await channel.ask("export", { kind });
    if (!answer?.data) throw new Error(answer?.error ?? "the server did not answer.");
    return answer.data;
  }

  async function picture(id, format) {
    const panel = document.querySelector(`[data-chart=${id}]`).closest("[data-panel]");
    const isBusy = () => panel.dataset.status === "waiting" || channel.isWaiting(panel.dataset.panel);
    await page.until(() => window.Plotly && (!isBusy() || document.body.classList.contains("offline")));
    if (panel.dataset.status !== "ready") throw new Error(STALE);
    const isHidden = id === "map" && store.get().view.tab !== "map";
    return pictures.render(id, format, isHidden ? await fromServer("map") : null);
  }

  // The report arrives with an empty <img> for each figure.
  async function illustrate({ html, figures }) {
    const report = new DOMParser().parseFromString(html, "text/html");
    for (const image of report.querySelectorAll("img[data-figure]")) {
      const size = { width: Number(image.getAttribute("width")), height: Number(image.getAttribute("height")) };
      const offsets = image.dataset.figure === "map" ? store.get().view.label_offsets : {};
      image.src = await pictures.draw(figures[image.dataset.figure], "svg", size, { offsets });
    }
    return `<!doctype html>\n${report.documentElement.outerHTML}`;
  }

  cadash.conditions.refused = () => !!cadash.storage.refused();
  Object.assign(actions, {
    picture: exporting(async ([id, format]) => download(await picture(id, format), `-${id}.${format}`)),
    copyMap: exporting(async () => {
      if (!navigator.clipboard?.write) throw new Error("browsers allow copying pictures only on localhost or https.");
      await navigator.clipboard.write([new ClipboardItem({ "image/png": picture("map", "png") })]);
      page.say("The map is on the clipboard.", "done");
    }),
    document: exporting(async (kind) => {
      const { content, suffix, type } = await fromServer(kind);
      download(new Blob([cadash.bytes.fromBase64(content)], { type }), suffix);
    }),
    report: exporting(async () => {
      download(new Blob([await illustrate(await fromServer("report"))], { type: "text/html" }), "-report.html");
    }),
    saveRefused: () => download(new Blob([cadash.storage.refused()], { type: "application/json" }), "-set-aside.cadash.json"),
    save: exporting(async () => {
      download(new Blob([cadash.storage.serialise(store.get())], { type: "application/json" }), ".cadash.json");
    }),
  });
})();
