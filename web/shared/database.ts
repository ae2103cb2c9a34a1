/** One table in this origin's IndexedDB, which unlike `localStorage` can hold a key that cannot be exported. */
export function openTable<Row extends { slot: string }>(table: string) {
  /** Ends only when the work is on the disk, since a key may be named on chain straight after. */
  function inStore<Value>(mode: IDBTransactionMode, work: (store: IDBObjectStore) => IDBRequest<Value>) {
    return new Promise<Value>((resolve, reject) => {
      const opening = indexedDB.open(table)
      opening.onupgradeneeded = () => opening.result.createObjectStore(table, { keyPath: 'slot' })
      opening.onerror = () => reject(opening.error)
      opening.onsuccess = () => {
        const transaction = opening.result.transaction(table, mode, { durability: 'strict' })
        const request = work(transaction.objectStore(table))
        transaction.oncomplete = () => resolve(request.result)
        transaction.onabort = () => reject(transaction.error)
        opening.result.close()
      }
    }).catch((cause) => {
      throw new Error(`Allow ${location.host} to store data in this browser, and try again.`, { cause })
    })
  }
  return {
    get: (slot: string) => inStore<Row | undefined>('readonly', (store) => store.get(slot)),
    slots: () => inStore('readonly', (store) => store.getAllKeys()),
    put: (row: Row) => inStore('readwrite', (store) => store.put(row)),
    delete: (slot: string) => inStore('readwrite', (store) => store.delete(slot)),
  }
}
