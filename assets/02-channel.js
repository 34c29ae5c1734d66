// Questions to the server, one channel for each panel (layouts/channel.py is the other end).
// Only the answer to a channel's latest question is ever shown.
cadash.channel = (() => {
  const { store, page } = cadash;
  const ALWAYS_SEND = 20000; // characters; a longer table or file is named by its key once the server has it
  const RETRY_MS = 1000;
  const MAX_FAILURES = 4;
  const pending = new Map();
  const parcels = new WeakMap();
  let serial = 0;
  let retry = null;

  function parcelOf(table) {
    if (!parcels.has(table)) parcels.set(table, { text: JSON.stringify(table), key: null });
    return parcels.get(table);
  }

  function send(name, inFull = false) {
    const question = pending.get(name);
    const pack = (parcel) =>
      parcel && (parcel.key && !inFull && parcel.text.length > ALWAYS_SEND
        ? { key: parcel.key }
        : { text: parcel.text });
    const { settings, view, source } = store.get() ?? {};
    question.serial = ++serial;
    window.dash_clientside.set_props(`${name}-question`, {
      data: {
        serial,
        round: question.round,
        table: pack(question.table),
        file: pack(question.file),
        ...(question.bare ? {} : { settings, view, source }),
        args: question.args,
      },
    });
  }

  function cancel(name) {
    pending.get(name)?.resolve(null);
    pending.delete(name);
    showProgress(name, null);
  }

  // Resolves to the final answer, or to null if a newer question replaced this one.
  // `each` also hears the answers that come while long work is unfinished.
  function ask(name, args = {}, { file = null, bare = false, each = null } = {}) {
    cancel(name);
    return new Promise((resolve) => {
      const table = bare ? null : parcelOf(store.get().table);
      pending.set(name, { args, table, file, bare, each, resolve, round: 0, failures: 0 });
      send(name);
    });
  }

  function showProgress(name, progress) {
    const box = page.byId(`${name}-progress`);
    if (!box) return;
    const bar = box.querySelector("progress");
    const same = box.dataset.what === progress?.what; // two workers may be at different points of one job
    box.dataset.what = progress?.what ?? "";
    if (!progress) return;
    box.querySelector("span").textContent = `${progress.what}…`;
    bar.value = Math.max(same ? bar.value : 0, progress.fraction);
  }

  function receive(name, answer) {
    const question = pending.get(name);
    if (!question || answer.serial !== question.serial) return;
    if (answer.resend) return send(name, true);
    for (const [part, key] of Object.entries(answer.keys)) question[part].key = key;
    for (const [id, props] of Object.entries(answer.props)) page.set(id, props);
    showProgress(name, answer.progress);
    if (!answer.progress) pending.delete(name);
    question.each?.(answer);
    if (!answer.progress) return question.resolve(answer);
    if (pending.get(name) !== question) return;
    question.round += 1;
    send(name);
  }

  async function isServerUp() {
    try {
      const response = await fetch(`${cadash.config.prefix}health`, { cache: "no-store" });
      return (await response.json()).status === "ok";
    } catch {
      return false;
    }
  }

  // A request failed. Wait for the server, then repeat every open question.
  function recover() {
    retry ??= setTimeout(async () => {
      const up = await isServerUp();
      retry = null;
      document.body.classList.toggle("offline", !up);
      if (!up) return recover();
      for (const [name, question] of [...pending]) {
        if (++question.failures < MAX_FAILURES) {
          send(name, true);
        } else {
          cancel(name);
          page.say("The server keeps refusing this request; it may be too large. Your work is still here.");
        }
      }
    }, RETRY_MS);
  }

  return { ask, cancel, receive, recover, parcelOf, isWaiting: (name) => (name ? pending.has(name) : pending.size > 0) };
})();
