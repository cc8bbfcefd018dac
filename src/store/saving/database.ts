import { openDB, type DBSchema, type IDBPDatabase, type IDBPTransaction } from 'idb';
import { isWholeColumn, type Column } from '../../data/column.ts';
import type { Id } from '../../model/model.ts';
import { outdatedVersions, readRecord, STORED_VERSION, type StoredRecord } from './records.ts';
import { columnIdsIn, columnsIn, filledIn, outlineOf, type Columns } from './shared-columns.ts';
import { continues, holds, type Draft, type ModelStorage, type Summary, type Version } from './storage.ts';

interface Stores extends DBSchema {
  models: { key: Id; value: Summary };
  versions: { key: [Id, number]; value: StoredRecord };
  /** Records that could not be read, set aside so that pruning never deletes them. */
  damaged: { key: [Id, number]; value: unknown };
  columns: { key: string; value: Column };
  /**
   * The ids of each version's columns, apart from its record so that a damaged or newer one keeps them too.
   * A record that is set aside has its time negated.
   */
  uses: { key: [Id, number]; value: readonly string[] };
}

const STORES = ['models', 'versions', 'damaged', 'columns', 'uses'] as const;
type Writing = IDBPTransaction<Stores, typeof STORES, 'readwrite'>;

const LAYOUT_VERSION = 2;
/** A tab that queues behind another's blocked upgrade gets no event, so a long wait has to stand for one. */
const PATIENCE_MILLISECONDS = 3000;

export interface DatabaseOptions {
  now(): number;
  /** The columns that rescue copies count on. */
  sparedColumns(): Iterable<string>;
  /** Told when an older Relata in another tab keeps the database from opening, and when it lets go. */
  onHeld(isHeld: boolean): void;
}

const allOf = (id: Id): IDBKeyRange => IDBKeyRange.bound([id, -Infinity], [id, Infinity]);

/** The models in IndexedDB. */
export class Database implements ModelStorage {
  private connection: Promise<IDBPDatabase<Stores>> | undefined;
  private readonly options: DatabaseOptions;

  constructor(options: DatabaseOptions) {
    this.options = options;
  }

  async summaries(): Promise<Summary[]> {
    return (await this.connected()).getAll('models');
  }

  async summary(id: Id): Promise<Summary | undefined> {
    return (await this.connected()).get('models', id);
  }

  async times(id: Id): Promise<number[]> {
    return (await (await this.connected()).getAllKeys('versions', allOf(id))).map(([, time]) => time);
  }

  async version(id: Id, time: number, known: Columns = new Map()): Promise<Version> {
    const record = await (await this.connected()).get('versions', [id, time]).catch(() => undefined);
    const ids = columnIdsIn(record?.model);
    const read = await this.columns(ids.filter((column) => !known.has(column)));
    const { model, lacking } = filledIn(record?.model, new Map([...known, ...read]));
    return { model: readRecord({ version: record?.version, model }), lacking, storedColumns: new Set(ids), record };
  }

  async columns(ids: readonly string[]): Promise<Columns> {
    const database = await this.connected();
    const found = await Promise.all(ids.map((id) => database.get('columns', id).catch(() => undefined)));
    return new Map(found.filter(isWholeColumn).map((column) => [column.id, column]));
  }

  save(draft: Draft): Promise<number | 'conflict'> {
    const { id, model, base, writer, revision, isUntouched } = draft;
    return this.writing(async (transaction) => {
      const stored = await transaction.objectStore('models').get(id);
      // Another tab may store a rescue copy late, which must not bury what its writer has saved since.
      if (holds(stored, draft)) return stored!.savedAt;
      if (!continues(stored, draft)) return 'conflict';
      // A clock that was set back must not make an older version the newest.
      const savedAt = Math.max(this.options.now(), (stored?.savedAt ?? base) + 1);
      const columns = columnsIn(model);
      // Asked here and never remembered, since another tab may have deleted a column that Undo brings back.
      const present = new Set(await transaction.objectStore('columns').getAllKeys());
      for (const column of columns.values())
        if (!present.has(column.id)) await transaction.objectStore('columns').put(column);
      await Promise.all([
        transaction.objectStore('versions').put({ version: STORED_VERSION, model: outlineOf(model) }, [id, savedAt]),
        transaction.objectStore('uses').put([...columns.keys()], [id, savedAt]),
        transaction.objectStore('models').put({ id, name: model.name, savedAt, isUntouched, writer, revision }),
      ]);
      await this.prune(transaction, id, columns);
      return savedAt;
    });
  }

  setAside(id: Id, time: number, record: unknown): Promise<void> {
    return this.writing(async (transaction) => {
      const used = await transaction.objectStore('uses').get([id, time]);
      if (used) await transaction.objectStore('uses').put(used, [id, -time]);
      await transaction.objectStore('damaged').put(record, [id, time]);
    });
  }

  remove(id: Id, onlyIfUntouched = false): Promise<void> {
    return this.writing(async (transaction) => {
      if (onlyIfUntouched && !(await transaction.objectStore('models').get(id))?.isUntouched) return;
      await transaction.objectStore('models').delete(id);
      for (const store of ['versions', 'damaged', 'uses'] as const)
        await transaction.objectStore(store).delete(allOf(id));
      await this.deleteUnusedColumns(transaction);
    });
  }

  private async prune(transaction: Writing, id: Id, inUse: Columns): Promise<void> {
    const [versions, uses] = [transaction.objectStore('versions'), transaction.objectStore('uses')];
    let freesColumns = false;
    for (const time of outdatedVersions((await versions.getAllKeys(allOf(id))).map(([, saved]) => saved))) {
      freesColumns ||= ((await uses.get([id, time])) ?? []).some((column) => !inUse.has(column));
      await Promise.all([versions.delete([id, time]), uses.delete([id, time])]);
    }
    if (freesColumns) await this.deleteUnusedColumns(transaction);
  }

  /** In the transaction that frees them, so that no tab can take one up between the look and the deletion. */
  private async deleteUnusedColumns(transaction: Writing): Promise<void> {
    const columns = transaction.objectStore('columns');
    const used = new Set([...(await transaction.objectStore('uses').getAll()).flat(), ...this.options.sparedColumns()]);
    await Promise.all((await columns.getAllKeys()).filter((id) => !used.has(id)).map((id) => columns.delete(id)));
  }

  private async writing<Result>(write: (transaction: Writing) => Promise<Result>): Promise<Result> {
    const transaction = (await this.connected()).transaction(STORES, 'readwrite');
    const ending = transaction.done.then(
      () => true,
      () => false,
    );
    try {
      const result = await write(transaction);
      await transaction.done;
      return result;
    } catch (error) {
      try {
        // Else the browser would commit the half that was written, such as a version without its summary.
        transaction.abort();
      } catch {
        // It has ended by itself.
      }
      await ending;
      // Requests that an abort cuts short do not tell its cause.
      throw transaction.error ?? error;
    }
  }

  private connected(): Promise<IDBPDatabase<Stores>> {
    return (this.connection ??= this.connect().catch((error: unknown) => {
      this.connection = undefined;
      throw error;
    }));
  }

  private async connect(): Promise<IDBPDatabase<Stores>> {
    const forget = (): void => void (this.connection = undefined);
    const timer = setTimeout(() => this.options.onHeld(true), PATIENCE_MILLISECONDS);
    try {
      const database = await openDB<Stores>('relata', LAYOUT_VERSION, {
        // It only adds stores. Records are migrated as they are read, so no upgrade can fail halfway through them.
        upgrade(created, oldVersion) {
          if (oldVersion < 1) {
            created.createObjectStore('models', { keyPath: 'id' });
            created.createObjectStore('versions');
            created.createObjectStore('damaged');
          }
          created.createObjectStore('columns', { keyPath: 'id' });
          created.createObjectStore('uses');
        },
        // A newer Relata in another tab must be able to upgrade the database.
        blocking: () => {
          database.close();
          forget();
        },
        terminated: forget,
      });
      return database;
    } finally {
      clearTimeout(timer);
      this.options.onHeld(false);
    }
  }
}
