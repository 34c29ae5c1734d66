// Start-up, and the named functions that Dash's clientside callbacks call.
(() => {
  const { store, page, storage, source, charts, bytes } = cadash;

  // The server checks what the browser kept, and brings it up to today's format.
  async function restore() {
    const text = storage.stored();
    if (!text) return false;
    const file = { text: await bytes.toBase64(new Blob([text])) };
    const answer = await source.request({ name: "stored.json", restoring: true }, { file, bare: true });
    if (answer?.error) {
      storage.setAside(text);
      page.say(`Your last analysis could not be restored; the Export menu offers it as a file. ${answer.error}`);
    }
    if (!store.get()) return false;
    storage.resumeHistory(store.get());
    page.refresh();
    return true;
  }

  async function start({ analysis, file, launch, ...config }) {
    const { requests_pathname_prefix: prefix } = JSON.parse(page.byId("_dash-config").textContent);
    cadash.config = { ...config, prefix };
    page.bind(config.bound);
    cadash.grid.start();
    if (!(await restore())) {
      storage.keepFile(file);
      store.commit(analysis, { cause: "load" });
    }
    if (launch && storage.isNew("cadash.launch", launch.key)) source.open(launch.name, launch.text);
  }

  const trigger = () => window.dash_clientside.callback_context.triggered[0].prop_id.split(".")[0];
  const later = (work) => void queueMicrotask(work); // outside Dash's own update

  window.dash_clientside = {
    ...window.dash_clientside,
    cadash: {
      start: (config) => void setTimeout(() => start(config)),
      input(value) {
        const id = trigger();
        later(() => page.input(id, value));
      },
      relayout: (change) => later(() => charts.relayout(change)),
      select: (event) => later(() => charts.select(event)),
      upload(contents, name) {
        if (!contents) return;
        later(() => {
          source.open(name, bytes.ofDataUrl(contents));
          window.dash_clientside.set_props("upload", { contents: null }); // so that the same file can be opened again
        });
      },
    },
  };
})();
