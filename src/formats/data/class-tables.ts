import { columnOf, distinctTexts, type Column } from '../../data/column.ts';
import type { DataTable } from '../../data/table.ts';
import { InputError, listOf } from '../../engine/error.ts';
import { asStep, type Work } from '../../engine/work.ts';
import { isBlank } from '../../model/cells.ts';
import type { Id, Model, ModelClass } from '../../model/model.ts';
import { isProbabilistic, isUncertain, schemaOf, type Schema } from '../../model/schema.ts';
import { plainNumbers } from './number-styles.ts';
import { nameMatcher, type RawTable, type TableSource } from './raw-table.ts';

/** Browsers name a second download "Student (1).csv". */
export function classFor(model: Model, table: string): ModelClass | undefined {
  const match = nameMatcher(model.classes.map(({ name }) => name));
  return model.classes[match(table)] ?? model.classes[match(table.replace(/\s*\(\d+\)$/, ''))];
}

/** Gives each class the table named after it. Whatever is not used is reported. */
export function* tablesFor(
  model: Model,
  sources: readonly TableSource[],
  report: string[],
): Work<Record<Id, DataTable>> {
  const schema = schemaOf(model);
  const tables: Record<Id, DataTable> = {};
  for (const [i, source] of sources.entries()) {
    const modelClass = classFor(model, source.name);
    if (!modelClass) continue;
    if (modelClass.id in tables) throw new InputError(`There are two tables for ${modelClass.name}.`);
    const raw = yield* asStep(source.read(schema.columnsOf(modelClass.id).map(({ name }) => name)), i, sources.length);
    tables[modelClass.id] = tableFor(schema, modelClass, raw, report);
    yield (i + 1) / sources.length;
  }
  const strangers = sources.filter((source) => !classFor(model, source.name));
  if (strangers.length > 0)
    report.push(
      `No class is named as ${listOf(strangers.map(({ name }) => `"${name}"`))}, so those tables were not used.`,
    );
  return tables;
}

export function missingTables(model: Model): string[] {
  return model.classes
    .filter((modelClass) => !model.tables[modelClass.id] && !isUncertain(modelClass))
    .map(({ name }) => name);
}

export function tableFor(schema: Schema, modelClass: ModelClass, raw: RawTable, report: string[]): DataTable {
  const { header, cells } = raw;
  const wanted = schema.columnsOf(modelClass.id);
  const match = nameMatcher(wanted.map(({ name }) => name));
  const rowCount = cells[0]?.length ?? 0;
  const columns: Record<Id, Column> = {};
  const marks = new Set<string>();
  const unused = header.filter((title, position) => {
    const column = wanted[match(title)];
    if (!column) return title !== '' || cells[position].some(Boolean);
    if (column.id in columns) throw new InputError(`Table ${modelClass.name} has the column ${column.name} twice.`);
    const { id, isKey, attribute } = column;
    if (attribute && isProbabilistic(attribute)) {
      columns[id] = columnOf(
        raw.hasPlainNumbers ? cells[position] : plainNumbers(raw, position, report, attribute.states),
      );
      for (const text of distinctTexts(columns[id]))
        if (text !== '' && isBlank(text) && !attribute.states.includes(text)) marks.add(`"${text}" in ${column.name}`);
      return false;
    }
    const texts = isKey ? withoutZeroDecimals(cells[position]) : cells[position];
    if (texts !== cells[position])
      report.push(`In table ${modelClass.name}, keys such as "${cells[position][0]}" were read as ${texts[0]}.`);
    columns[id] = columnOf(texts);
    return false;
  });
  if (marks.size > 0) report.push(`In table ${modelClass.name}, these count as unobserved: ${listOf([...marks])}.`);
  if (rowCount === 0) report.push(`Table ${modelClass.name} has no rows.`);
  const absent = wanted.filter(({ id }) => !(id in columns));
  const isReferred = schema.classes.some(({ id }) => schema.columnsOf(id).some(({ target }) => target === modelClass));
  for (const { id, name, isKey, attribute } of absent) {
    if (attribute && !isKey) continue;
    if (!isKey || isReferred || absent.length === wanted.length) {
      throw new InputError(
        `Table ${modelClass.name} has no column ${name}. Its columns are ${listOf(header) || 'missing'}.`,
      );
    }
    columns[id] = columnOf(Array.from({ length: rowCount }, (_, row) => String(row + 1)));
    report.push(`Table ${modelClass.name} has no column ${name}, so its rows were numbered from 1.`);
  }
  if (unused.length > 0)
    report.push(
      `In table ${modelClass.name}, no attribute is named ${listOf(unused.map((title) => `"${title}"`))}, so those columns were not used.`,
    );
  const empty = absent.filter(({ attribute, isKey }) => attribute && !isKey && !isProbabilistic(attribute));
  if (empty.length > 0)
    report.push(
      `Table ${modelClass.name} lacks the plain columns ${listOf(empty.map(({ name }) => name))}, which stay empty.`,
    );
  return { rowCount, columns };
}

/** A spreadsheet or pandas may have turned the keys 1, 2, 3 into 1.0, 2.0, 3.0. */
function withoutZeroDecimals(cells: readonly string[]): readonly string[] {
  if (cells.length === 0 || !cells.every((text) => /^(-?\d+[.,]0{1,2})?$/.test(text))) return cells;
  const whole = cells.map((text) => text.replace(/[.,]0+$/, ''));
  return new Set(whole).size === new Set(cells).size ? whole : cells;
}
