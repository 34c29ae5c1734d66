// Questions to the server, one channel for each panel (layouts/channel.py is the other end).
// Only the answer to a channel's latest question is ever shown.
cadash.channel = (() => {
  const { store, page } = cadash;
  const ALWAYS_SEND = 20000; // characters; a longer table or file is named by its key once the server has it
  const RETRY_MS = 1000;
  const MOST_FAILURES = 3;
  const pending = new Map();
  const parcels = new WeakMap();
  let recovery = null;

  function parcelOf(table) {
    if (!parcels.has(table)) parcels.set(table, { text: JSON.stringify(table), key: null });
    return parcels.get(table);
  }

  const isServerUp = () =>
    fetch(`${cadash.config.prefix}health`, { cache: "no-store" })
      .then((response) => response.json())
      .then(({ status }) => status === "ok", () => false);

  // Resolves once the server answers again.
  function recovered() {
    return (recovery ??= (async () => {
      do {
        await new Promise((done) => setTimeout(done, RETRY_MS));
      } while (document.body.classList.toggle("offline", !(await isServerUp())));
      recovery = null;
    })());
  }

  async function post(name, question, signal) {
    const request = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(question), signal };
    const refusal = (error) => ({ error, props: {}, maps: {}, keys: {} });
    for (let failures = 0; failures < MOST_FAILURES; failures++) {
      const response = await fetch(`${cadash.config.prefix}ask/${name}`, request).catch(() => null);
      const answer = await response?.json().catch(() => null);
      if (answer || signal.aborted) return answer;
      if (response?.status === 413) return refusal("The request is too large for the server, or for a proxy before it.");
      await recovered();
    }
    return refusal("The server keeps failing on this request. Your work is still here.");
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

  function cancel(name) {
    pending.get(name)?.abort();
    pending.delete(name);
    showProgress(name, null);
  }

  // Resolves to the final answer, or to null if a newer question replaced this one. `each` also hears the
  // answers that come while long work is unfinished. A `bare` question leaves the analysis out.
  async function ask(name, args = {}, { file = null, bare = false, each = null } = {}) {
    cancel(name);
    const { signal } = pending.set(name, new AbortController()).get(name);
    const sent = { file, table: bare ? null : parcelOf(store.get().table) };
    for (let round = 0; ; round++) {
      const question = (inFull) => {
        const pack = (parcel) =>
          parcel && (parcel.key && !inFull && parcel.text.length > ALWAYS_SEND ? { key: parcel.key } : { text: parcel.text });
        const { settings, view, source } = bare ? {} : store.get();
        return { round, args, settings, view, source, table: pack(sent.table), file: pack(sent.file) };
      };
      let answer = await post(name, question(false), signal);
      if (answer?.resend) answer = await post(name, question(true), signal);
      if (signal.aborted) return null;
      for (const [part, key] of Object.entries(answer.keys)) sent[part].key = key;
      for (const [id, props] of Object.entries(answer.props)) page.set(id, props);
      showProgress(name, answer.progress);
      if (!answer.progress) pending.delete(name);
      each?.(answer);
      if (!answer.progress) return answer;
    }
  }

  return { ask, cancel, parcelOf, isWaiting: (name) => (name ? pending.has(name) : pending.size > 0) };
})();
