// Controls, buttons, menus, dialogs and messages: what every panel shares.
//
// A control with the id "section-field" reads and writes through cadash.sections[section].
// A button with data-action calls cadash.actions[action] with its data-arg.
// An element with data-when is shown while cadash.conditions[when] holds.
cadash.page = (() => {
  const { store, actions, sections, conditions } = cadash;
  const byId = (id) => document.getElementById(id);
  const shown = new Map();
  const stored = new Map();
  let bound = [];

  function remember(memory, key, value) {
    const text = JSON.stringify(value ?? null);
    if (memory.get(key) === text) return false;
    memory.set(key, text);
    return true;
  }

  // Set Dash properties, skipping those that already have the value: each costs a render.
  function set(id, props) {
    const fresh = Object.entries(props).filter(([prop, value]) => remember(shown, `${id}.${prop}`, value));
    if (fresh.length) window.dash_clientside.set_props(id, Object.fromEntries(fresh));
  }

  function input(id, value) {
    if (!remember(shown, `${id}.value`, value) || !store.get()) return;
    if (value === null || value === undefined || Number.isNaN(value)) return;
    const [section, field] = id.split("-");
    const isSwitch = typeof sections[section].get?.(field) === "boolean";
    sections[section].set(field, isSwitch ? value.length > 0 : value);
  }

  function refresh() {
    for (const id of bound) {
      const [section, field] = id.split("-");
      const value = sections[section].get?.(field);
      if (value === undefined || !remember(stored, id, value)) continue;
      set(id, { value: typeof value === "boolean" ? (value ? ["on"] : []) : value });
    }
    for (const element of document.querySelectorAll("[data-when]")) {
      element.hidden = !conditions[element.dataset.when](store.get());
    }
    document.body.classList.add("started");
    const { past, future } = store.history();
    byId("undo").setAttribute("aria-disabled", !past.length);
    byId("redo").setAttribute("aria-disabled", !future.length);
  }

  function say(text, kind = "error") {
    byId("message-text").textContent = text ?? "";
    byId("message").dataset.kind = text ? kind : "";
    clearTimeout(say.timer);
    if (kind === "done") say.timer = setTimeout(() => say(null), 3500);
  }

  function closeMenus(except) {
    for (const menu of document.querySelectorAll("details.menu[open]")) {
      if (menu.contains(except)) continue;
      if (menu.contains(document.activeElement)) menu.querySelector("summary").focus();
      menu.open = false;
    }
  }

  const isTyping = (element) =>
    element.matches?.("textarea, input:not([type=radio], [type=checkbox], [type=color], [type=file])");

  document.addEventListener("click", (event) => {
    const button = event.target.closest("[data-action]");
    if (event.target.isConnected) closeMenus(button ? null : event.target);
    if (!button || !store.get() || button.getAttribute("aria-disabled") === "true") return;
    actions[button.dataset.action](JSON.parse(button.dataset.arg ?? "null"), button);
  });

  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape") closeMenus(null);
    if (!(event.ctrlKey || event.metaKey) || isTyping(event.target) || !store.get()) return;
    const key = event.key.toLowerCase();
    if ((key !== "z" && key !== "y") || document.querySelector("dialog[open]")) return;
    event.preventDefault();
    actions[key === "y" || event.shiftKey ? "redo" : "undo"]();
  });

  // For parts of the page that Dash loads late, and for work that is under way.
  async function until(find) {
    while (!find()) await new Promise((done) => setTimeout(done, 25));
    return find();
  }

  function openDialog(id) {
    if (!byId(id).open) byId(id).showModal();
  }

  actions.dismiss = () => say(null);
  actions.dialog = openDialog;
  actions.close = (_, button) => button.closest("dialog").close();
  store.subscribe(refresh);

  return { byId, set, input, refresh, say, isTyping, until, openDialog, bind: (ids) => (bound = ids) };
})();
