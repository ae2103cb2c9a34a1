type Store = {
  get<Value>(name: string): Promise<Value | undefined>
  /** `undefined` forgets it. */
  set(name: string, value: unknown): Promise<void>
}

const table = 'records'

/**
 * IndexedDB, since nothing else can keep a key that cannot be exported. Where there is none, as in Node or a
 * frame that may store nothing, records last as long as the provider.
 */
export async function openStore(database: string): Promise<Store> {
  try {
    const opening = indexedDB.open(database)
    opening.onupgradeneeded = () => opening.result.createObjectStore(table)
    const opened = await settled(opening)
    const records = (mode: IDBTransactionMode) => opened.transaction(table, mode).objectStore(table)
    return {
      get: (name) => settled(records('readonly').get(name)),
      set: async (name, value) => void (await settled(records('readwrite').put(value, name))),
    }
  } catch {
    const records = new Map<string, unknown>()
    return {
      get: async <Value>(name: string) => records.get(name) as Value | undefined,
      set: async (name, value) => void records.set(name, value),
    }
  }
}

function settled<Value>(request: IDBRequest<Value>): Promise<Value> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result)
    request.onerror = () => reject(request.error)
  })
}
