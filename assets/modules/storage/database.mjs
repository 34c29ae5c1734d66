// The IndexedDB database of docs/saved-format.md.
const STORES = ["analyses", "contents", "files"];
let opening = null;

const resultOf = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

async function open() {
  const request = indexedDB.open("cadash", 2);
  request.onupgradeneeded = ({ target: { result } }) => {
    for (const name of STORES) if (!result.objectStoreNames.contains(name)) result.createObjectStore(name);
  };
  const database = await resultOf(request);
  const forget = () => {
    database.close();
    opening = null;
  };
  return Object.assign(database, { onversionchange: forget, onclose: forget });
}

// `work` gets a function that makes one request. All that it does is stored, or none of it.
export async function transact(mode, work) {
  opening ??= open();
  const database = await opening.catch((error) => {
    opening = null;
    throw error;
  });
  const transaction = database.transaction(STORES, mode);
  const ended = new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error);
  });
  const request = (store, method, ...values) => resultOf(transaction.objectStore(store)[method](...values));
  const working = work(request).catch((error) => {
    if (!transaction.error) transaction.abort();
    throw error;
  });
  return (await Promise.all([working, ended]))[0];
}

export const read = (...request) => transact("readonly", (ask) => ask(...request)).catch(() => undefined);
export const clear = () => transact("readwrite", (ask) => Promise.all(STORES.map((store) => ask(store, "clear"))));
