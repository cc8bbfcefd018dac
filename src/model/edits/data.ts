import { mapCells, withCells, withMoreCells } from '../../data/column-edits.ts';
import { cellsOf, distinctTexts, filledColumn, findRow, type Column } from '../../data/column.ts';
import { columnIn, keepRows, NO_ROWS, withColumns, type DataTable } from '../../data/table.ts';
import { joinKey, labelMatcher, splitKey } from '../cells.ts';
import { namedKeys, SAMPLE_KEYS, sampleClasses } from '../missing-data.ts';
import { KEY, type Id, type Model } from '../model.ts';
import { pathOf } from '../paths.ts';
import { groupBy, hasParentStates, schemaOf } from '../schema.ts';
import { filterRecord, mapRecord, patchColumn, type Say } from './basics.ts';
import { mapFindings } from './findings.ts';
import { separateColumns } from './structure.ts';

export function setTables(model: Model, tables: Readonly<Record<Id, DataTable>>): Model {
  return { ...model, tables: { ...model.tables, ...tables } };
}

function clearTable(model: Model, classId: Id): Model {
  return { ...model, tables: filterRecord(model.tables, (id) => id !== classId) };
}

/** Adds a row with a free key. Its links are the user's to give. */
export function addRow(model: Model, classId: Id): Model {
  return grown(model, classId, (model.tables[classId]?.rowCount ?? 0) + 1);
}

function grown(model: Model, classId: Id, rowCount: number): Model {
  const schema = schemaOf(model);
  const table = model.tables[classId] ?? NO_ROWS;
  if (rowCount <= table.rowCount) return model;
  const [key, exist] = [schema.keyColumn(classId), schema.existOf(classId)?.id];
  const taken = new Set(key ? distinctTexts(columnIn(table, key)) : []);
  let number = table.rowCount;
  const freeKey = (): string => {
    while (taken.has(String(++number)));
    return String(number);
  };
  const columns = schema.columnsOf(classId).map(({ id }): [Id, Column] => {
    const usual = id === exist ? '1' : '';
    const more = Array.from({ length: rowCount - table.rowCount }, id === key ? freeKey : () => usual);
    return [id, withMoreCells(table.columns[id] ?? filledColumn(table.rowCount, usual), more)];
  });
  return setTables(model, { [classId]: { rowCount, columns: Object.fromEntries(columns) } });
}

function appended(model: Model, classId: Id, column: Id, texts: readonly string[]): Model {
  const start = model.tables[classId]?.rowCount ?? 0;
  const changes = texts.map((text, i) => ({ row: start + i, column, text }));
  return changes.length > 0 ? setCells(model, classId, changes) : model;
}

/** Gives an entity with no rows the objects that other tables name. */
export function addNamedObjects(model: Model, entity: Id): Model {
  return appended(model, entity, schemaOf(model).keyColumn(entity)!, namedKeys(model, entity));
}

/** More are pasted or loaded, and not picked one by one. */
const MOST_STARTED_LINKS = 100;

/** Starts a row for each object that a dependency needs linked by this relationship. The other ends stay empty. */
export function startLinks(model: Model, relationship: Id): Model {
  const schema = schemaOf(model);
  const step = model.dependencies
    .filter(({ aggregator, isOptional }) => !isOptional && hasParentStates(aggregator))
    .map((dependency) => pathOf(schema, dependency)?.[0])
    .find((first) => first?.holder === relationship && first.isReversed);
  if (!step || schema.class(relationship).kind === 'entity') return model;
  const keys = cellsOf(columnIn(model.tables[step.target] ?? NO_ROWS, schema.keyColumn(step.target)!));
  const linked = new Set(
    distinctTexts(columnIn(model.tables[relationship] ?? NO_ROWS, step.column)).map(labelMatcher(keys)),
  );
  const unlinked = keys.filter((_, row) => !linked.has(row));
  return unlinked.length > MOST_STARTED_LINKS ? model : appended(model, relationship, step.column, unlinked);
}

/** A finding on sample 1 must not become one on the real object that gets the key 1. */
export function withoutSampleFindings(before: Model, after: Model, say: Say): Model {
  const [were, are] = [sampleClasses(before), sampleClasses(after)];
  let dropped = 0;
  const result = mapFindings(after, (finding) => {
    const { classId } = schemaOf(after).attribute(finding.attribute);
    const isReplaced = classId && were.has(classId) && !are.has(classId) && finding.object !== null;
    if (!isReplaced || !splitKey(finding.object).every((key) => SAMPLE_KEYS.includes(key))) return finding;
    dropped++;
    return undefined;
  });
  if (dropped === 0) return after;
  say(`The samples are gone, and with them ${dropped === 1 ? 'the finding' : `${dropped} findings`} on them.`);
  return result;
}

export function removeRows(model: Model, classId: Id, first: number, count: number): Model {
  const table = model.tables[classId];
  if (count >= table.rowCount) return clearTable(model, classId);
  return setTables(model, { [classId]: keepRows(table, (row) => row < first || row >= first + count) });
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
  const whole = grown(model, classId, rowCount).tables[classId];
  const edited = [...groupBy(changes, ({ column }) => column)].map(([id, cells]): [Id, Column] => {
    const column = whole.columns[id] ?? filledColumn(rowCount, id === schema.existOf(classId)?.id ? '1' : '');
    return [id, withCells(column, new Map(cells.map(({ row, text }) => [row, text])))];
  });
  const result = setTables(model, { [classId]: withColumns(whole, Object.fromEntries(edited)) });
  const [{ row, column, text }] = changes;
  if (changes.length > 1 || column !== schema.keyColumn(classId) || row >= table.rowCount) return result;
  const keys = cellsOf(columnIn(table, column));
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
    return withColumns(table, Object.fromEntries(links.map(({ id }) => [id, mapCells(table.columns[id], follow)])));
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
  const cleared = previous ? patchColumn(model, previous.id, { isKey: undefined }) : model;
  const result = separateColumns(isKey ? patchColumn(cleared, id, { isKey, references: undefined }) : cleared);
  const table = model.tables[classId];
  const column = schemaOf(result).keyColumn(classId);
  if (!table || !previousColumn || !column || findRow(columnIn(table, column), Boolean) >= 0) return result;
  // An empty column takes over the old keys, which other tables refer to.
  const columns = {
    ...filterRecord(table.columns, (other) => other !== KEY),
    [column]: columnIn(table, previousColumn),
  };
  return setTables(result, { [classId]: { ...table, columns } });
}
