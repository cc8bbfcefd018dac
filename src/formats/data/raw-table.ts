import { foldCase, labelMatcher } from '../../model/cells.ts';
import type { Work } from '../../engine/work.ts';

/** A table as a file holds it, before it is matched to a class. */
export interface RawTable {
  readonly name: string;
  readonly header: readonly string[];
  /** By column. */
  readonly cells: readonly (readonly string[])[];
  /** What parts the cells of a text file, which hints at its decimal mark. */
  readonly separator?: string;
  /** Set once its numbers have been respelt, which must not happen twice. */
  readonly hasPlainNumbers?: boolean;
  readonly primaryKey?: readonly string[];
  /** For each column declared as a foreign key, the table that it refers to. */
  readonly foreignKeys?: ReadonlyMap<string, string>;
}

/** A table that is read only once the names of the columns to look for are known. */
export interface TableSource {
  readonly name: string;
  read(expected: readonly string[]): Work<RawTable>;
}

export const looseName = (name: string): string => foldCase(name).replace(/[\s_-]+/g, '_');

/** Finds a name among others: exactly, else ignoring case and taking spaces, hyphens and underscores alike. */
export function nameMatcher(names: readonly string[]): (name: string) => number {
  const [exact, loose] = [labelMatcher(names), labelMatcher(names.map(looseName))];
  return (name) => (exact(name) >= 0 ? exact(name) : loose(looseName(name)));
}
