import type { Database, SqlJsStatic, SqlValue } from 'sql.js';
import { cellsOf, perRow } from '../../data/column.ts';
import { columnIn } from '../../data/table.ts';
import { InputError, listOf } from '../../engine/error.ts';
import { isBlank, joinKey } from '../../model/cells.ts';
import { LIMITS } from '../../model/limits.ts';
import type { Model, ModelClass } from '../../model/model.ts';
import { isChance, isExist, isHidden, schemaOf } from '../../model/schema.ts';
import type { RawTable } from './raw-table.ts';

export type Sqlite = SqlJsStatic;

export const isSqlite = (bytes: Uint8Array): boolean =>
  String.fromCharCode(...bytes.subarray(0, 15)) === 'SQLite format 3';

/** How SQLite marks a column that it computes on reading, perhaps with a function of the program that wrote it. */
const VIRTUAL_COLUMN = 2;

const quote = (name: string): string => `"${name.replaceAll('"', '""')}"`;

function withDatabase<Result>(
  sqlite: Sqlite,
  bytes: Uint8Array | undefined,
  use: (database: Database) => Result,
): Result {
  const database = new sqlite.Database(bytes);
  try {
    return use(database);
  } catch (error) {
    throw error instanceof InputError
      ? error
      : new InputError(`SQLite reports: ${error instanceof Error ? error.message : String(error)}.`);
  } finally {
    database.close();
  }
}

/** Stored tables only: a view or a virtual table is a program, which could run for ever. */
export function readSqlite(sqlite: Sqlite, bytes: Uint8Array, report: string[]): RawTable[] {
  return withDatabase(sqlite, bytes, (database) => {
    const rowsOf = (sql: string, ...values: string[]): SqlValue[][] => database.exec(sql, values)[0]?.values ?? [];
    const names = rowsOf(
      "SELECT name FROM sqlite_master WHERE type = 'table' AND rootpage > 0 AND substr(name, 1, 7) != 'sqlite_'",
    );
    const programs = rowsOf("SELECT name FROM sqlite_master WHERE type IN ('view', 'table') AND rootpage = 0");
    if (programs.length > 0) report.push(`Views and virtual tables are not read: ${listOf(programs.map(String))}.`);
    return names.map(([table]): RawTable => {
      const name = String(table);
      const isComputable = ([column, , hidden]: SqlValue[]): boolean => {
        try {
          if (hidden === VIRTUAL_COLUMN) rowsOf(`SELECT count(${quote(String(column))}) FROM ${quote(name)}`);
          return true;
        } catch (error) {
          report.push(`The generated column ${name}.${String(column)} was left out: ${(error as Error).message}.`);
          return false;
        }
      };
      const columns = rowsOf('SELECT name, pk, hidden FROM pragma_table_xinfo(?)', name).filter(isComputable);
      const header = columns.map(([column]) => String(column));
      if (Number(rowsOf(`SELECT count(*) FROM ${quote(name)}`)[0][0]) > LIMITS.objects) {
        throw new InputError(`Table ${name} has more than ${LIMITS.objects.toLocaleString('en')} rows.`);
      }
      // Integers are cast by SQLite, since a double cannot hold the largest.
      const shown = header
        .map(quote)
        .map(
          (column) =>
            `CASE typeof(${column}) WHEN 'integer' THEN CAST(${column} AS TEXT) WHEN 'blob' THEN hex(${column}) ELSE ${column} END`,
        );
      const rows = rowsOf(`SELECT ${shown.join(', ')} FROM ${quote(name)}`);
      const references = rowsOf('SELECT "from", "table" FROM pragma_foreign_key_list(?)', name);
      return {
        name,
        header,
        cells: header.map((_, column) => rows.map((row) => String(row[column] ?? ''))),
        primaryKey: columns.filter(([, rank]) => Number(rank) > 0).map(([column]) => String(column)),
        foreignKeys: new Map(references.map(([column, target]) => [String(column), String(target)])),
      };
    });
  });
}

export function writeSqlite(sqlite: Sqlite, model: Model): Uint8Array {
  return withDatabase(sqlite, undefined, (database) => {
    database.run('BEGIN');
    for (const modelClass of model.classes) if (model.tables[modelClass.id]) writeTable(database, model, modelClass);
    database.run('COMMIT');
    return database.export();
  });
}

function writeTable(database: Database, model: Model, { id, name, ends }: ModelClass): void {
  const schema = schemaOf(model);
  const table = model.tables[id];
  // A missing exist column means that every row is a link, which an empty one would not.
  const columns = schema
    .columnsOf(id)
    .filter((column) => column.id in table.columns || !(isExist(column.attribute) || isHidden(column.attribute)));
  if (columns.length === 0) return;
  const values = columns.map(({ id: column, attribute }) => {
    const isMissing = (text: string): boolean =>
      text === '' || (isChance(attribute) && isBlank(text) && !attribute.states.includes(text));
    return perRow(columnIn(table, column), (text) => (isMissing(text) ? null : text));
  });
  const definitions = columns.map((column, i) => {
    const type = values[i].every((text) => text === null || /^(0|-?[1-9]\d{0,14})$/.test(text)) ? 'INTEGER' : 'TEXT';
    return `${quote(column.name)} ${type}${column.target ? ` REFERENCES ${quote(column.target.name)} (${quote(schema.keyName(column.target.id))})` : ''}`;
  });
  const key = columns.filter((column) =>
    schema.keyColumn(id) ? column.isKey : ends.some((end) => end.id === column.id),
  );
  const parts = key.map((column) => cellsOf(columnIn(table, column.id)));
  const keys = new Set(parts[0]?.map((_, row) => joinKey(parts.map((cells) => cells[row]))));
  // Faulty rows are exported as they are, which a declared key would refuse.
  if (key.length > 0 && keys.size === table.rowCount && !parts.some((cells) => cells.includes(''))) {
    definitions.push(`PRIMARY KEY (${key.map((column) => quote(column.name)).join(', ')})`);
  }
  database.run(`CREATE TABLE ${quote(name)} (${definitions.join(', ')})`);
  const insert = database.prepare(`INSERT INTO ${quote(name)} VALUES (${columns.map(() => '?').join(', ')})`);
  for (let row = 0; row < table.rowCount; row++) insert.run(values.map((cells) => cells[row]));
  insert.free();
}
