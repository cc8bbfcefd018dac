import { tableOf } from '../data/table.ts';
import { ifCertain } from './cpds/deterministic.ts';
import type { TableCpd } from './cpds/kind.ts';

export const fromVersion1 = (model: unknown): unknown => withAttributeKinds(withCodedColumns(model));

interface TableOfTexts {
  readonly rowCount: number;
  readonly columns: Readonly<Record<string, unknown>>;
}

const isTexts = (cells: unknown): cells is string[] =>
  Array.isArray(cells) && cells.every((text) => typeof text === 'string');

/** Version 1 stored a column as an array of strings. Anything else is left as it is, for `isWholeModel` to judge. */
function withCodedColumns(model: unknown): unknown {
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

type Fields = Readonly<Record<string, unknown>>;

const picked = (old: Fields, names: readonly string[]): Fields =>
  Object.fromEntries(Object.entries(old).filter(([name, value]) => names.includes(name) && value !== undefined));

/** Version 1 had one shape for every attribute, with the type `plain` for a plain column. */
export function withAttributeKinds(model: unknown): unknown {
  const { attributes } = (model ?? {}) as Fields;
  if (!Array.isArray(attributes)) return model;
  const common = ['id', 'classId', 'name', 'label', 'note'];
  const withKind = (old: Fields | null): Fields | null => {
    if (!old || old.kind) return old;
    if (old.type === 'plain') return { kind: 'column', ...picked(old, [...common, 'isKey', 'references']) };
    const own = ['type', 'states', 'ticks', 'isHidden', 'isLocked', 'isExist'];
    return { kind: 'chance', ...picked(old, [...common, ...own]), cpd: withCpdKind(old) };
  };
  return { ...(model as object), attributes: attributes.map(withKind) };
}

/** In version 1, a deterministic CPD was a table with a flag. */
function withCpdKind({ cpd, states }: Fields): unknown {
  const { isDeterministic, ...table } = (cpd ?? {}) as TableCpd & { isDeterministic?: boolean };
  if (!(table.values instanceof Float64Array && Array.isArray(states))) return cpd;
  return isDeterministic ? ifCertain(table, states.length) : table;
}
