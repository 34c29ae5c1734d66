// Small ways into the page, for every other module.
export const config = {}; // what layouts/page.py sent at the start
export const byId = (id) => document.getElementById(id);
export const setProps = (id, props) => window.dash_clientside.set_props(id, props);
export const sleep = (ms) => new Promise((done) => setTimeout(done, ms));
export const isTyping = (element) =>
  element.matches?.("textarea, input:not([type=radio], [type=checkbox], [type=color], [type=file])");

// The Dash component with this id, if it is mounted.
export function componentOf(id) {
  try {
    return window.dash_component_api.getLayout(id);
  } catch {
    return undefined;
  }
}

export const isSame = (a, b) => JSON.stringify(a ?? null) === JSON.stringify(b ?? null);
export const holds = (id, data) => isSame(componentOf(id).props.data, data);

// Dash runs a store's callbacks whenever it is set, even to what it holds.
export function fillStore(id, data) {
  if (!holds(id, data)) setProps(id, { data });
}

export async function until(find) {
  while (!find()) await sleep(25);
}

let fading = null;
export function say(text, kind = "error") {
  byId("message-text").textContent = text;
  byId("message").dataset.kind = text ? kind : "";
  clearTimeout(fading);
  if (kind === "done") fading = setTimeout(() => say(""), 3500);
}

// "waiting" greys a panel after a moment; "failed" greys it at once.
export function mark(name, status) {
  if (name === "map") document.body.dataset.map = status;
  const panel = document.querySelector(`[data-panel=${name}]`);
  if (!panel) return;
  panel.dataset.status = status;
  if (status === "waiting") return;
  for (const part of panel.children) part.inert = status === "failed" && !part.matches(".stale, .problem");
}
