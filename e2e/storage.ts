/** Runs a function of the object stores inside the page. */
export function inDatabase(page, act) {
  const run = async (source) => {
    const result = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const database = await result(indexedDB.open('relata'));
    const transaction = database.transaction([...database.objectStoreNames], 'readwrite');
    const stores = Object.fromEntries(
      [...database.objectStoreNames].map((name) => [name, transaction.objectStore(name)]),
    );
    const value = await source(stores, result);
    await new Promise((resolve) => (transaction.oncomplete = resolve));
    database.close();
    return value;
  };
  return page.evaluate(`(${run})(${act})`);
}

/** While it is full, through reloads too, IndexedDB refuses every write. Gives the way to switch that. */
export async function fillableStorage(page) {
  const refuse = () => {
    const { put } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.put = function (...args) {
      if (window.name === 'full') throw new DOMException('no room', 'QuotaExceededError');
      return put.apply(this, args);
    };
  };
  await page.addInitScript(refuse);
  await page.evaluate(refuse);
  return (isFull) => page.evaluate((name) => void (window.name = name), isFull ? 'full' : '');
}

export const rescueCopies = (page) =>
  page.evaluate(() => Object.keys(localStorage).filter((key) => key.startsWith('relata-rescued-')).length);
