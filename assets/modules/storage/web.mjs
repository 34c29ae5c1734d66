// localStorage and sessionStorage, which can be full or forbidden; even naming them may throw.
function area(name) {
  const safely = (use, otherwise) => {
    try {
      return use(window[name]);
    } catch {
      return otherwise;
    }
  };
  return {
    get: (key) => safely((store) => store.getItem(`cadash.${key}`), null),
    set: (key, text) => safely((store) => store.setItem(`cadash.${key}`, text) ?? true, false),
    remove: (key) => safely((store) => store.removeItem(`cadash.${key}`)),
    keys: () => safely(Object.keys, []).flatMap((key) => key.match(/^cadash\.(.*)/)?.[1] ?? []),
  };
}

export const local = area("localStorage");
export const session = area("sessionStorage");

export function parsed(text) {
  try {
    return JSON.parse(text);
  } catch {
    return null;
  }
}
