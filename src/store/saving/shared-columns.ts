import type { Column } from '../../data/column.ts';
import { mapRecord } from '../../model/edits/basics.ts';
import type { Id, Model } from '../../model/model.ts';
import { isChance } from '../../model/schema.ts';

// A stored model holds the ids of its columns in their place, so that all its versions share one copy of each.

export type Columns = ReadonlyMap<string, Column>;

/** A model as it is stored, of any version, and perhaps damaged. */
interface Outline {
  readonly tables?: Readonly<Record<Id, { readonly columns?: Readonly<Record<Id, unknown>> } | null>>;
}

export function columnsIn(model: Model | undefined): Map<string, Column> {
  const columns = Object.values(model?.tables ?? {}).flatMap((table) => Object.values(table.columns));
  return new Map(columns.map((column) => [column.id, column]));
}

/** Roughly the characters that it takes to write a column out. */
export const weightOf = ({ codes, dictionary }: Column): number => codes.length + dictionary.packed.length;

const MOST_QUICK_WEIGHT = 100_000;

export function isSlowToStore(model: Model, storedColumns: ReadonlySet<string>): boolean {
  const columns = [...columnsIn(model).values()].filter(({ id }) => !storedColumns.has(id));
  const numbers = model.attributes
    .filter(isChance)
    .flatMap(({ cpd }) => Object.values<unknown>({ ...cpd }))
    .map((part) => (part instanceof Float64Array ? part.length : 0));
  return [...columns.map(weightOf), ...numbers].reduce((sum, weight) => sum + weight, 0) > MOST_QUICK_WEIGHT;
}

/** The model with ids in place of its columns, but for those that stay `inline`. */
export function outlineOf(model: Model, inline: ReadonlySet<string> = new Set()): unknown {
  const tables = mapRecord(model.tables, (table) => ({
    ...table,
    columns: mapRecord(table.columns, (column) => (inline.has(column.id) ? column : column.id)),
  }));
  return { ...model, tables };
}

const tablesOf = (outline: unknown): NonNullable<Outline['tables']> => (outline as Outline | undefined)?.tables ?? {};

export function columnIdsIn(outline: unknown): string[] {
  return Object.values(tablesOf(outline))
    .flatMap((table) => Object.values(table?.columns ?? {}))
    .filter((column) => typeof column === 'string');
}

/** Puts the columns back. A table that misses one is left out, and its class is listed as `lacking`. */
export function filledIn(outline: unknown, columns: Columns): { model: unknown; lacking: Id[] } {
  if (columnIdsIn(outline).length === 0) return { model: outline, lacking: [] };
  const lacking: Id[] = [];
  const tables = Object.entries(tablesOf(outline)).flatMap(([classId, table]) => {
    const filled = mapRecord(table?.columns ?? {}, (item) => (typeof item === 'string' ? columns.get(item) : item));
    if (Object.values(filled).every(Boolean)) return [[classId, { ...table, columns: filled }] as const];
    lacking.push(classId);
    return [];
  });
  return { model: { ...(outline as Outline), tables: Object.fromEntries(tables) }, lacking };
}
