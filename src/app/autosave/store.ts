import { openDB, type DBSchema, type IDBPDatabase } from 'idb';

/** One document's saved work. Its operations are stored apart, so that a save writes only the new. */
export interface SavedWork {
  readonly id: string;
  readonly name: string;
  /** Milliseconds since 1970. */
  readonly savedAt: number;
  /** The text of the project file without its entries, which carries the format's version. */
  readonly header: string;
  readonly entries: readonly { readonly key: number; readonly enabled: boolean }[];
  /** How many of the entries are in effect. Version 1 has none, and means all. */
  readonly position?: number;
  /** Whether the header holds a panel's work, which is worth keeping with no edit. */
  readonly hasPanels?: boolean;
}

interface Schema extends DBSchema {
  work: { key: string; value: SavedWork };
  operations: { key: [workId: string, key: number]; value: unknown };
  sources: { key: string; value: Blob };
}

const DURABLE = { durability: 'strict' } as const;

let connection: Promise<IDBPDatabase<Schema>> | undefined;

function database(): Promise<IDBPDatabase<Schema>> {
  connection ??= openDB<Schema>('burin', 1, {
    upgrade(created) {
      created.createObjectStore('work', { keyPath: 'id' });
      created.createObjectStore('operations');
      created.createObjectStore('sources');
    },
    terminated: () => (connection = undefined),
  });
  return connection;
}

/** Writes the list and its new operations together, and resolves once they are on the disk. */
export async function putWork(work: SavedWork, added: ReadonlyMap<number, unknown>): Promise<void> {
  const transaction = (await database()).transaction(['work', 'operations'], 'readwrite', DURABLE);
  const operations = transaction.objectStore('operations');
  await Promise.all([
    transaction.done,
    transaction.objectStore('work').put(work),
    ...[...added].map(([key, operation]) => operations.put(operation, [work.id, key])),
  ]);
}

export async function putSource(id: string, blob: Blob): Promise<void> {
  const transaction = (await database()).transaction('sources', 'readwrite', DURABLE);
  await Promise.all([transaction.done, transaction.store.put(blob, id)]);
}

export async function storedSource(id: string): Promise<Blob | undefined> {
  return (await database()).get('sources', id);
}

/** The newest first. */
export async function allWork(): Promise<SavedWork[]> {
  return (await (await database()).getAll('work')).sort((a, b) => b.savedAt - a.savedAt);
}

/** The work as the text of a project file, to be validated like any other. */
export async function projectText(work: SavedWork): Promise<string> {
  const { store } = (await database()).transaction('operations');
  const entries = await Promise.all(
    work.entries.map(async ({ key, enabled }) => ({
      operation: await store.get([work.id, key]),
      enabled,
    })),
  );
  const undone = entries.splice(work.position ?? entries.length);
  return JSON.stringify({
    ...JSON.parse(work.header),
    entries,
    ...(undone.length > 0 && { undone }),
  });
}

export async function deleteWork(id: string): Promise<void> {
  const transaction = (await database()).transaction(
    ['work', 'operations', 'sources'],
    'readwrite',
  );
  await Promise.all([
    transaction.done,
    transaction.objectStore('work').delete(id),
    transaction.objectStore('operations').delete(IDBKeyRange.bound([id, 0], [id, Infinity])),
    transaction.objectStore('sources').delete(id),
  ]);
}
