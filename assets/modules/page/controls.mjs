// Controls whose id is a path in the analysis, such as "view-scaling". Any other that is bound tells its panel.
import { edit } from "../state/edits.mjs";
import { state, subscribe } from "../state/store.mjs";
import { activeIds } from "../state/table.mjs";
import { perform } from "./actions.mjs";
import { componentOf, config, setProps } from "./dom.mjs";

const shown = new Map(); // what each control was last known to hold, to tell the user's changes from ours
const stored = new Map();
const fieldAt = (id) => id.split("-").reduce((node, key) => node?.[key], state);

function remember(memory, id, value) {
  const text = JSON.stringify(value ?? null);
  return memory.get(id) !== text && !!memory.set(id, text);
}

function asValue(field) {
  if (typeof field !== "boolean") return field;
  return field ? ["on"] : [];
}

// Gives the bound controls in a tree of components their values, before it is mounted.
export function withValues(tree) {
  for (const { props } of [tree].flat().filter((part) => part?.props)) {
    const field = config.bound.includes(props.id) ? fieldAt(props.id) : undefined;
    if (field !== undefined) {
      props.value = asValue(field?.text ?? field);
      remember(stored, props.id, field);
      remember(shown, props.id, props.value);
    }
    withValues(props.children);
  }
  return tree;
}

export function show(id, given) {
  const value = asValue(given);
  const control = componentOf(id);
  remember(shown, id, value);
  if (control && JSON.stringify(control.props.value) !== JSON.stringify(value)) setProps(id, { value });
}

subscribe(() => {
  for (const id of config.bound) {
    const field = fieldAt(id);
    if (field !== undefined && remember(stored, id, field)) show(id, field.text ?? field);
  }
});

// A dropdown drops the values that its options lack, which is no choice of the user's.
function isOnlyPruned(id, value) {
  const { multi, options } = componentOf(id)?.props ?? {};
  const kept = multi && JSON.parse(shown.get(id) ?? "[]")?.filter((old) => options.some((o) => o.value === old));
  return !!kept && JSON.stringify(kept) === JSON.stringify(value);
}

export function input(id, value) {
  if (isOnlyPruned(id, value)) remember(shown, id, value);
  if (!remember(shown, id, value) || !state || value === null || value === undefined || Number.isNaN(value)) return;
  const [path, old] = [id.split("-"), fieldAt(id)];
  if (old === undefined) return perform(["tell", path[0], { field: path[1], value }]);
  let field = typeof old === "boolean" ? value.length > 0 : value;
  // Values that are typed for a side's categories are stored with the categories that there were.
  if (old.categories) field = { categories: activeIds(state.table, `${path[1].split("_")[0]}s`), text: value };
  remember(stored, id, field);
  edit([["put", path, field]], ["Input", "Textarea"].includes(componentOf(id)?.type) ? id : null);
}

// A choice in a list is heard as it is made, like a button. A callback would hear it a moment later, when an answer
// may have put the old value back.
function hearChoice({ target, type }) {
  const list = target.closest?.(".dash-dropdown-content")
    ? document.querySelector(".dash-dropdown[aria-expanded=true]")
    : target.closest?.(".dash-options-list");
  if (!config.bound?.includes(list?.id)) return;
  const chosen = () => componentOf(list.id)?.props.value;
  const before = chosen();
  // As the event comes back up, after the control has had it.
  document.addEventListener(type, () => chosen() !== before && input(list.id, chosen()), { once: true });
}
for (const type of ["click", "keydown", "keyup"]) document.addEventListener(type, hearChoice, true);

// A constraint's switch moves at once; its cost follows with the server's next list.
subscribe(({ table, settings: { constraints } }, before) => {
  const switches = [...document.querySelectorAll("#switches [role=switch]")];
  if (table !== before?.table || switches.length !== constraints.length) return;
  for (const [i, toggle] of switches.entries()) if (!toggle.ariaDisabled) toggle.ariaChecked = constraints[i].on;
});

// An open dropdown puts the focus on its chosen option, from where typing would not reach its search box.
document.addEventListener("keydown", ({ target, key, ctrlKey, metaKey }) => {
  if (key?.length !== 1 || key === " " || ctrlKey || metaKey) return;
  target.closest?.(".dash-dropdown-content")?.querySelector(".dash-dropdown-search")?.focus();
});
