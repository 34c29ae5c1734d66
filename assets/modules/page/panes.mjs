// How the window is shared between the map and the table, and the explanations of technical terms.
import { byId } from "./dom.mjs";

const KEY_STEP = 24;

function setHeight(pixels) {
  const editor = byId("editor");
  const room = editor.parentElement.clientHeight;
  const height = Math.min(Math.max(pixels, 90), room - 220);
  editor.style.setProperty("--height", `${height}px`);
  editor.classList.toggle("tall", 2 * height > room); // its menus then open downwards
  byId("divider").ariaValueNow = Math.round((100 * height) / room);
}

export function fullMap(isFull = !document.body.matches(".full-map")) {
  byId("full-map").ariaPressed = document.body.classList.toggle("full-map", isFull);
}

document.addEventListener("pointerdown", ({ target, pointerId }) => {
  if (target.id === "divider") target.setPointerCapture(pointerId);
});

document.addEventListener("pointermove", ({ target, pointerId, clientY }) => {
  if (target.id !== "divider" || !target.hasPointerCapture(pointerId)) return;
  setHeight(byId("editor").getBoundingClientRect().bottom - clientY);
});

document.addEventListener("keydown", ({ target, key }) => {
  const step = { ArrowUp: KEY_STEP, ArrowDown: -KEY_STEP }[key];
  if (target.id === "divider" && step) setHeight(byId("editor").offsetHeight + step);
  if (key === "Escape" && document.body.matches(".full-map")) fullMap(false);
  if (key === "Escape") tip.hidden = true;
});

// One box for all terms, outside the panels, whose scrolling would clip it.
const tip = Object.assign(document.createElement("div"), { className: "tip", role: "tooltip", hidden: true });
document.body.append(tip);

function explain({ target }) {
  const term = target.closest?.(".term");
  tip.hidden = !term;
  if (!term) return;
  const { left, top, bottom } = term.getBoundingClientRect();
  tip.textContent = term.getAttribute("aria-description");
  tip.style.left = `${Math.min(left, innerWidth - tip.offsetWidth - 8)}px`;
  tip.style.top = `${bottom + tip.offsetHeight + 8 < innerHeight ? bottom + 4 : top - tip.offsetHeight - 4}px`;
}
for (const type of ["pointerover", "focusin"]) document.addEventListener(type, explain);
