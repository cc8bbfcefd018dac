import { newId } from '../../model/create.ts';
import { modelToJson, parseModelJson } from '../../model/json.ts';
import type { Id, Model } from '../../model/model.ts';
import { STORED_VERSION } from './records.ts';
import { columnIdsIn, outlineOf, weightOf } from './shared-columns.ts';
import type { Draft, Stamp } from './storage.ts';

/** A small store that writes at once, as localStorage does. IndexedDB may not finish while the page unloads. */
export interface TextStore {
  keys(): string[];
  read(key: string): string | null;
  /** Null removes the entry. False if there is no room, or no store. */
  write(key: string, text: string | null): boolean;
}

/** An entry as this tab last saw it. */
export interface Held {
  readonly key: string;
  readonly text: string;
  /** The ids of the columns that it holds in full. */
  readonly inline?: ReadonlySet<string>;
}

export interface RescueCopy extends Stamp {
  readonly held: Held;
  readonly id: Id;
  readonly name: string;
  readonly time: number;
  readonly base: number;
  readonly version: unknown;
  /** Null if not even that could be kept. Undefined if the entry is damaged. */
  readonly outline: unknown;
}

/** Format version 1 wrote neither a stamp nor a time, and had the model's id in its key. */
interface Entry extends Partial<Stamp> {
  readonly version: number;
  readonly base: number;
  readonly id?: Id;
  readonly time?: number;
  readonly name?: string;
  readonly model: string | null;
}

const PREFIX = 'relata-rescued-';
/** No browser's localStorage takes more, and writing it out to find that would stall the page. */
const MOST_WEIGHT = 2_500_000;

/** Copies of work that is not in the database, because that is full or failing or the page is closing. */
export class RescueCopies {
  private readonly store: TextStore;

  constructor(store: TextStore) {
    this.store = store;
  }

  /** Oldest first. */
  all(): RescueCopy[] {
    const copies = this.store.keys().flatMap((key) => {
      const text = key.startsWith(PREFIX) && this.store.read(key);
      return text ? [parsed({ key, text })] : [];
    });
    return copies.sort((a, b) => a.time - b.time);
  }

  sparedColumns(): string[] {
    return this.all().flatMap(({ outline }) => columnIdsIn(outline));
  }

  /**
   * Keeps as much of a draft as there is room for, in place of its `previous` copy: all of it, or all but its largest
   * unstored tables, or just the fact that there were changes.
   */
  keep(
    draft: Draft,
    time: number,
    storedColumns: ReadonlySet<string>,
    previous: Held | undefined,
  ): { held: Held | undefined; isWhole: boolean } {
    const { id, model, base, writer, revision } = draft;
    // An entry that another tab has written since holds that tab's work.
    const key = previous && this.isUnchanged(previous) ? previous.key : PREFIX + newId();
    const write = (json: string | null, inline?: ReadonlySet<string>): Held | undefined => {
      const entry: Entry = { version: STORED_VERSION, id, base, time, name: model.name, writer, revision, model: json };
      const text = JSON.stringify(entry);
      return this.store.write(key, text) ? { key, text, inline } : undefined;
    };
    // What the previous copy holds in full is kept nowhere else, so no copy without it may take its place.
    const needed = [...(previous?.inline ?? [])];
    const tables = unstoredTables(model, storedColumns, needed);
    for (let count = tables.length; count >= 0; count--) {
      const chosen = tables.slice(0, count);
      if (chosen.reduce((sum, { weight }) => sum + weight, 0) > MOST_WEIGHT) continue;
      const inline = new Set([...needed, ...chosen.flatMap(({ ids }) => ids)]);
      const held = write(modelToJson(outlineOf(model, inline)), inline);
      if (held) return { held, isWhole: count === tables.length };
    }
    return { held: key === previous?.key ? previous : write(null), isWhole: false };
  }

  /** Leaves an entry that another tab has filled with newer work. */
  remove(held: Held): void {
    if (this.isUnchanged(held)) this.store.write(held.key, null);
  }

  private isUnchanged({ key, text }: Held): boolean {
    return this.store.read(key) === text;
  }
}

/** For each table, the columns that are neither stored nor `kept`. Lightest first. */
function unstoredTables(
  model: Model,
  stored: ReadonlySet<string>,
  kept: readonly string[],
): { ids: string[]; weight: number }[] {
  return Object.values(model.tables)
    .map((table) => Object.values(table.columns).filter(({ id }) => !stored.has(id) && !kept.includes(id)))
    .filter((columns) => columns.length > 0)
    .map((columns) => ({
      ids: columns.map(({ id }) => id),
      weight: columns.reduce((sum, column) => sum + weightOf(column), 0),
    }))
    .sort((a, b) => a.weight - b.weight);
}

function parsed(held: Held): RescueCopy {
  const entry = (parseModelJson(held.text) ?? {}) as Partial<Entry>;
  const { version, base = 0, time = base + 1, writer = held.key, revision = 0, model } = entry;
  const outline = model && parseModelJson(model);
  const name = String(entry.name ?? (outline as Partial<Model> | undefined)?.name ?? 'Untitled');
  return { held, id: entry.id ?? held.key.slice(PREFIX.length), name, time, base, version, writer, revision, outline };
}
