import { tableOf } from '../data/table.ts';

interface TableOfTexts {
  readonly rowCount: number;
  readonly columns: Readonly<Record<string, unknown>>;
}

const isTexts = (cells: unknown): cells is string[] =>
  Array.isArray(cells) && cells.every((text) => typeof text === 'string');

/** Version 1 stored a column as an array of strings. Anything else is left as it is, for `isWholeModel` to judge. */
export function withCodedColumns(model: unknown): unknown {
  const { tables } = (model ?? {}) as { tables?: Record<string, TableOfTexts | null> };
  if (!tables) return model;
  const coded = Object.entries(tables).map(([id, table]) => [
    id,
    table?.columns && Object.values(table.columns).every(isTexts)
      ? tableOf(table.rowCount, table.columns as Record<string, string[]>)
      : table,
  ]);
  return { ...(model as object), tables: Object.fromEntries(coded) };
}
