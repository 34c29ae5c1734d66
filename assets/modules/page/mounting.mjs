// Mounts the content of a fold, a menu, a dialog or a view while it is in sight (layouts/wiring/mounting.py).
import { subscribe } from "../state/store.mjs";
import { byId, componentOf, config, setProps } from "./dom.mjs";

// Controls that are no part of the analysis, but keep what was entered while their slot is closed.
const LASTING = ["pasted", "with-source"];
const entered = new Map();

export const forgetEntered = () => entered.clear();

function noteEntered(slot) {
  for (const id of LASTING) if (slot.contains(byId(id))) entered.set(id, componentOf(id).props.value);
}

// Puts that back into a tree of components, before it is mounted.
export function withEntered(tree) {
  for (const { props } of [tree].flat().filter((part) => part?.props)) {
    if (entered.has(props.id)) props.value = entered.get(props.id);
    withEntered(props.children);
  }
  return tree;
}

// A dialog that opens empty hands the focus to the first control that arrives.
function focusOnArrival(dialog, slot) {
  const observer = new MutationObserver(() => {
    const first = slot.querySelector("textarea, input, [tabindex='0']");
    if (first || !dialog.open) observer.disconnect();
    first?.focus();
    if (first?.matches("textarea")) first.select(); // so that the next paste replaces what was left there
  });
  observer.observe(slot, { childList: true, subtree: true });
}

export function updateSlots(holder) {
  for (const slot of holder.querySelectorAll(".slot")) {
    if (slot.closest("details, dialog") !== holder || componentOf(slot.id)?.props.hidden === !holder.open) continue;
    if (!holder.open) noteEntered(slot);
    setProps(slot.id, { hidden: !holder.open });
    if (holder.open && holder.matches("dialog")) focusOnArrival(holder, slot);
  }
}

// Neither event bubbles. A dialog without a slot is filled by the callback that opens it.
document.addEventListener("toggle", ({ target }) => updateSlots(target), true);
document.addEventListener(
  "close",
  ({ target }) => {
    updateSlots(target);
    if (!target.open && !byId(`${target.id}-slot`)) setProps(target.id, { children: null });
  },
  true,
);

function showSlot(id, isShown) {
  if (componentOf(id).props.hidden === isShown) setProps(id, { hidden: !isShown });
}

// The slots that follow the analysis.
subscribe(({ source, settings, view }) => {
  showSlot("data", source.variables.length > 0 || source.has_choices);
  showSlot("selection-slot", view.selected.length > 0);
  for (const name of config.views) showSlot(`${name}-view`, view.tab === name);
  document.body.dataset.tab = view.tab;
  document.body.classList.toggle("multiple", settings.method === "multiple");
});
