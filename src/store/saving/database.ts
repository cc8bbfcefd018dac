import { openDB, type DBSchema, type IDBPDatabase } from 'idb';
import type { Id, Model } from '../../model/model.ts';
import { outdatedVersions, readRecord, STORED_VERSION, type StoredRecord } from './records.ts';

export interface Summary {
  readonly id: Id;
  readonly name: string;
  /** The time of its newest version. */
  readonly savedAt: number;
  /** An example or an empty model that was opened and never changed. */
  readonly isUntouched: boolean;
}

interface Stores extends DBSchema {
  models: { key: Id; value: Summary };
  versions: { key: [Id, number]; value: StoredRecord };
  /** Records that could not be read, set aside so that pruning never deletes them. */
  damaged: { key: [Id, number]; value: unknown };
}

let connection: Promise<IDBPDatabase<Stores>> | undefined;

async function database(): Promise<IDBPDatabase<Stores>> {
  const forget = (): void => void (connection = undefined);
  connection ??= openDB<Stores>('relata', 1, {
    upgrade(created) {
      created.createObjectStore('models', { keyPath: 'id' });
      created.createObjectStore('versions');
      created.createObjectStore('damaged');
    },
    // A newer Relata in another tab must be able to upgrade the database.
    blocking: () => void connection?.then((open) => open.close()).then(forget),
    terminated: forget,
  });
  connection.catch(forget);
  return connection;
}

const versionsOfModel = (id: Id): IDBKeyRange => IDBKeyRange.bound([id, 0], [id, Infinity]);

export async function listModels(): Promise<Summary[]> {
  return (await (await database()).getAll('models')).sort((a, b) => b.savedAt - a.savedAt);
}

/** Oldest first. */
export async function listVersions(id: Id): Promise<number[]> {
  return (await (await database()).getAllKeys('versions', versionsOfModel(id))).map(([, time]) => time);
}

export async function readVersion(id: Id, time: number): Promise<ReturnType<typeof readRecord>> {
  return readRecord(await (await database()).get('versions', [id, time]).catch(() => undefined));
}

export interface Loaded {
  readonly model: Model | 'newer' | undefined;
  /** What a later save must name as its base. */
  readonly savedAt: number;
  /** The time of the version that was opened. */
  readonly versionAt: number;
  readonly damaged: readonly unknown[];
}

/** The newest version that can be read. */
export async function loadModel(id: Id): Promise<Loaded> {
  const open = await database();
  const savedAt = (await open.get('models', id))?.savedAt ?? 0;
  const damaged: unknown[] = [];
  for (const time of (await listVersions(id)).reverse()) {
    const record = await open.get('versions', [id, time]).catch(() => undefined);
    const model = readRecord(record);
    if (model !== 'damaged') return { model, savedAt, versionAt: time, damaged };
    damaged.push(record);
    await open.put('damaged', record, [id, time]).catch(() => {});
  }
  return { model: undefined, savedAt, versionAt: 0, damaged };
}

/** Gives the new version's time, or 'conflict' if another tab has saved since `base`. Then nothing is written. */
export async function saveVersion(
  id: Id,
  model: Model,
  base: number,
  isUntouched: boolean,
): Promise<number | 'conflict'> {
  const transaction = (await database()).transaction(['models', 'versions'], 'readwrite');
  const [models, versions] = [transaction.objectStore('models'), transaction.objectStore('versions')];
  const write = async (): Promise<number | 'conflict'> => {
    const stored = await models.get(id);
    if (stored && stored.savedAt !== base) return 'conflict';
    const savedAt = Math.max(Date.now(), base + 1);
    await versions.put({ version: STORED_VERSION, model }, [id, savedAt]);
    await models.put({ id, name: model.name, savedAt, isUntouched });
    const times = (await versions.getAllKeys(versionsOfModel(id))).map(([, time]) => time);
    await Promise.all(outdatedVersions(times).map((time) => versions.delete([id, time])));
    return savedAt;
  };
  const [result] = await Promise.all([write(), transaction.done]);
  return result;
}

/** With `onlyIfUntouched`, a model that some tab has changed in the meantime stays. */
export async function deleteModel(id: Id, onlyIfUntouched = false): Promise<void> {
  const transaction = (await database()).transaction(['models', 'versions'], 'readwrite');
  if (onlyIfUntouched && !(await transaction.objectStore('models').get(id))?.isUntouched) return;
  await Promise.all([
    transaction.objectStore('models').delete(id),
    transaction.objectStore('versions').delete(versionsOfModel(id)),
    transaction.done,
  ]);
}
