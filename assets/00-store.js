// The analysis, its undo history and who listens to it. Every change makes a new object.
// Dash loads this folder in name order; each file adds one part to `cadash`.
window.cadash = { actions: {}, sections: {}, conditions: {} };

cadash.store = (() => {
  const HISTORY = 200;
  const RUN_MS = 1200;
  const listeners = [];
  let state = null;
  let past = [];
  let future = [];
  let run = { name: null, at: 0 };

  function publish(next, cause) {
    const before = state;
    state = next;
    listeners.forEach((listener) => listener(state, before, cause));
  }

  // An undoable change. Changes in quick succession with the same `name`, such as typing, undo as one.
  function commit(next, { name = null, cause = "change" } = {}) {
    if (next === state) return;
    const continues = name !== null && run.name === name && Date.now() - run.at < RUN_MS;
    if (state && !continues) past = [...past.slice(1 - HISTORY), state];
    run = { name, at: Date.now() };
    future = [];
    publish(next, cause);
  }

  function travel(from, to) {
    if (!from.length) return;
    to.push(state);
    run = { name: null, at: 0 };
    publish(changed("view", { tab: state.view.tab }, from.pop()), "history");
  }

  function changed(part, fields, base = state) {
    return { ...base, [part]: { ...base[part], ...fields } };
  }

  return {
    get: () => state,
    history: () => ({ past, future }),
    resume: (history) => ({ past, future } = history),
    subscribe: (listener) => listeners.push(listener),
    amend: (next, cause = "amend") => publish(next, cause), // a change that is not worth an undo step
    undo: () => travel(past, future),
    redo: () => travel(future, past),
    commit,
    changed,
  };
})();

cadash.actions.undo = () => {
  cadash.grid.finishEditing();
  cadash.store.undo();
};
cadash.actions.redo = () => cadash.store.redo();
