import type { Id, Model } from '../../model/model.ts';
import type { Columns } from './shared-columns.ts';

/** Says which change of which tab a version or a rescue copy holds. */
export interface Stamp {
  /** New each time that a tab opens a model. */
  readonly writer: string;
  /** Counts its changes since. */
  readonly revision: number;
}

/** It has no stamp if format version 1 wrote it. */
export interface Summary extends Partial<Stamp> {
  readonly id: Id;
  readonly name: string;
  /** The time of its newest version. */
  readonly savedAt: number;
  /** An example or an empty model that was opened and never changed. */
  readonly isUntouched: boolean;
}

export interface Draft extends Stamp {
  readonly id: Id;
  readonly model: Model;
  /** The time of the stored version that it was made from, or 0. */
  readonly base: number;
  readonly isUntouched: boolean;
}

export interface Version {
  readonly model: Model | 'damaged' | 'newer';
  /** The classes whose tables could not be read. */
  readonly lacking: readonly Id[];
  /** The ids of those of its columns that are stored. A record of format version 1 holds its cells itself. */
  readonly storedColumns: ReadonlySet<string>;
  readonly record: unknown;
}

/** Where models are kept. Each call happens whole or not at all, whatever other tabs do meanwhile. */
export interface ModelStorage {
  summaries(): Promise<Summary[]>;
  summary(id: Id): Promise<Summary | undefined>;
  /** Oldest first. */
  times(id: Id): Promise<number[]>;
  /** Columns that are `known` are not read again. */
  version(id: Id, time: number, known?: Columns): Promise<Version>;
  /** Those that are there and whole. */
  columns(ids: readonly string[]): Promise<Columns>;
  /** Gives the version's time, or 'conflict' if the draft does not continue what is stored. Then nothing is written. */
  save(draft: Draft): Promise<number | 'conflict'>;
  /** Keeps a record that cannot be read, and its columns, for as long as its model. */
  setAside(id: Id, time: number, record: unknown): Promise<void>;
  /** With `onlyIfUntouched`, a model that some tab has changed in the meantime stays. */
  remove(id: Id, onlyIfUntouched?: boolean): Promise<void>;
}

/** Whether saving a draft would bury nobody else's changes. */
export function continues(stored: Summary | undefined, { base, writer }: Pick<Draft, 'base' | 'writer'>): boolean {
  return !stored || stored.savedAt === base || stored.writer === writer;
}

/** Whether this change, or a later one of the same tab, is stored already. */
export function holds(stored: Summary | undefined, { writer, revision }: Stamp): boolean {
  return stored?.writer === writer && stored.revision! >= revision;
}

export type Trouble = 'full' | 'unavailable' | 'outdated';

export function troubleOf(error: unknown): Trouble {
  const name = (error as Error | null)?.name;
  return name === 'QuotaExceededError' ? 'full' : name === 'VersionError' ? 'outdated' : 'unavailable';
}
