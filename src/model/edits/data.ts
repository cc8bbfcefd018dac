import { NO_ROWS, cellsOf, joinKey, labelMatcher, splitKey } from '../cells.ts';
import { KEY, type DataTable, type Id, type Model } from '../model.ts';
import { schemaOf } from '../schema.ts';
import { filterRecord, mapRecord, patchAttribute, patched } from './basics.ts';
import { mapFindings } from './findings.ts';
import { separateColumns } from './structure.ts';

export function setTables(model: Model, tables: Readonly<Record<Id, DataTable>>): Model {
  return { ...model, tables: { ...model.tables, ...tables } };
}

/** Sample objects stand in again. */
function clearTable(model: Model, classId: Id): Model {
  return { ...model, tables: filterRecord(model.tables, (id) => id !== classId) };
}

/** Adds a row with a free key, and with the first combination of linked objects that is not in the table yet. */
export function addRow(model: Model, classId: Id): Model {
  const schema = schemaOf(model);
  const table = model.tables[classId] ?? NO_ROWS;
  const cells: Record<Id, string> = {};
  const key = schema.keyColumn(classId);
  if (key) {
    const taken = new Set(cellsOf(table, key));
    let number = table.rowCount + 1;
    while (taken.has(String(number))) number++;
    cells[key] = String(number);
  }
  const links = schema.columnsOf(classId).filter(({ target }) => target && model.tables[target.id]?.rowCount > 0);
  const choices = links.map(({ target }) => cellsOf(model.tables[target!.id], schema.keyColumn(target!.id)!));
  const present = links.map(({ id }) => cellsOf(table, id));
  const used = new Set(present[0]?.map((_, row) => joinKey(present.map((column) => column[row]))));
  for (let attempt = 0; attempt <= used.size && links.length > 0; attempt++) {
    let rest = attempt;
    const parts = choices.map((keys) => {
      const choice = keys[rest % keys.length];
      rest = Math.floor(rest / keys.length);
      return choice;
    });
    links.forEach(({ id }, i) => (cells[id] = parts[i]));
    if (!used.has(joinKey(parts))) break;
  }
  const exist = schema.existOf(classId)?.id;
  const before =
    exist && !table.columns[exist]
      ? { ...table.columns, [exist]: new Array<string>(table.rowCount).fill('1') }
      : table.columns;
  if (exist) cells[exist] = '1';
  const columns = schema
    .columnsOf(classId)
    .map(({ id }) => [id, [...cellsOf({ ...table, columns: before }, id), cells[id] ?? '']]);
  return setTables(model, {
    [classId]: { rowCount: table.rowCount + 1, columns: Object.fromEntries(columns) as DataTable['columns'] },
  });
}

export function removeRows(model: Model, classId: Id, first: number, count: number): Model {
  const { rowCount, columns } = model.tables[classId];
  if (count >= rowCount) return clearTable(model, classId);
  return setTables(model, {
    [classId]: { rowCount: rowCount - count, columns: mapRecord(columns, (cells) => cells.toSpliced(first, count)) },
  });
}

export interface CellChange {
  readonly row: number;
  readonly column: Id;
  readonly text: string;
}

/** Grows the table if a change lies below its last row. Changing one key carries links and findings along. */
export function setCells(model: Model, classId: Id, changes: readonly CellChange[]): Model {
  const schema = schemaOf(model);
  const table = model.tables[classId] ?? NO_ROWS;
  const rowCount = changes.reduce((count, { row }) => Math.max(count, row + 1), table.rowCount);
  const padded = (cells: readonly string[], filler = ''): string[] =>
    cells.concat(new Array<string>(rowCount - cells.length).fill(filler));
  const edited: Record<Id, string[]> =
    rowCount > table.rowCount ? mapRecord(table.columns, (cells) => padded(cells)) : {};
  for (const { row, column, text } of changes) {
    edited[column] ??= padded(table.columns[column] ?? [], column === schema.existOf(classId)?.id ? '1' : '');
    edited[column][row] = text;
  }
  const result = setTables(model, { [classId]: { rowCount, columns: { ...table.columns, ...edited } } });
  const [{ row, column, text }] = changes;
  if (changes.length > 1 || column !== schema.keyColumn(classId) || row >= table.rowCount) return result;
  const keys = cellsOf(table, column);
  const isUnique = keys.indexOf(keys[row]) === keys.lastIndexOf(keys[row]) && !keys.includes(text.trim());
  return isUnique && text.trim() !== '' ? followKey(result, classId, keys, row, text.trim()) : result;
}

function followKey(model: Model, classId: Id, keys: readonly string[], row: number, key: string): Model {
  const schema = schemaOf(model);
  const rowOf = labelMatcher(keys.map((text) => text.trim()));
  const follow = (text: string): string => (rowOf(text) === row ? key : text);
  const tables = mapRecord(model.tables, (table, id) => {
    const links = schema
      .columnsOf(id)
      .filter(({ id: column, target }) => target?.id === classId && column in table.columns);
    if (links.length === 0) return table;
    return {
      ...table,
      columns: {
        ...table.columns,
        ...Object.fromEntries(links.map((link) => [link.id, table.columns[link.id].map(follow)])),
      },
    };
  });
  return mapFindings({ ...model, tables }, (finding) => {
    const owner = schema.attribute(finding.attribute).classId;
    if (!owner || finding.object === null) return finding;
    if (owner === classId) return { ...finding, object: follow(finding.object) };
    const { ends } = schema.class(owner);
    if (schema.keyColumn(owner)) return finding;
    return {
      ...finding,
      object: joinKey(splitKey(finding.object).map((part, i) => (ends[i]?.entity === classId ? follow(part) : part))),
    };
  });
}

/** Makes a plain column its class's key, or an ordinary column again. */
export function setKey(model: Model, id: Id, isKey: boolean): Model {
  const schema = schemaOf(model);
  const classId = schema.attribute(id).classId!;
  const [previous, previousColumn] = [schema.keyAttribute(classId), schema.keyColumn(classId)];
  const cleared = previous
    ? { ...model, attributes: patched(model.attributes, previous.id, { isKey: undefined }) }
    : model;
  const result = separateColumns(isKey ? patchAttribute(cleared, id, { isKey, references: undefined }) : cleared);
  const table = model.tables[classId];
  const column = schemaOf(result).keyColumn(classId);
  if (!table || !previousColumn || !column || table.columns[column]?.some(Boolean)) return result;
  // An empty column takes over the old keys, which other tables refer to.
  const columns = {
    ...filterRecord(table.columns, (other) => other !== KEY),
    [column]: cellsOf(table, previousColumn),
  };
  return setTables(result, { [classId]: { ...table, columns } });
}
