import { filterRows } from './column-edits.ts';
import { columnOf, filledColumn, isWholeColumn, type Column } from './column.ts';

export interface DataTable {
  readonly rowCount: number;
  readonly columns: Readonly<Record<string, Column>>;
}

export const NO_ROWS: DataTable = { rowCount: 0, columns: {} };

export function tableOf(rowCount: number, cells: Readonly<Record<string, readonly string[]>>): DataTable {
  return { rowCount, columns: mapValues(cells, columnOf) };
}

/** A column that the table lacks reads as empty cells. */
export const columnIn = (table: DataTable, name: string): Column =>
  table.columns[name] ?? filledColumn(table.rowCount, '');

export function withColumns(table: DataTable, columns: DataTable['columns']): DataTable {
  const isSame = Object.entries(columns).every(([name, column]) => table.columns[name] === column);
  return isSame ? table : { ...table, columns: { ...table.columns, ...columns } };
}

export function keepRows(table: DataTable, keeps: (row: number) => boolean): DataTable {
  let rowCount = 0;
  for (let row = 0; row < table.rowCount; row++) if (keeps(row)) rowCount++;
  return { rowCount, columns: mapValues(table.columns, (column) => filterRows(column, keeps)) };
}

/** Whether something read from storage is a table of whole columns, all as long as it says. */
export function isWholeTable(value: unknown): value is DataTable {
  const { rowCount, columns } = (value ?? {}) as Partial<DataTable>;
  if (!Number.isInteger(rowCount) || rowCount! < 0 || typeof columns !== 'object' || columns === null) return false;
  return Object.values(columns).every((column) => isWholeColumn(column) && column.codes.length === rowCount);
}

function mapValues<From, To>(record: Readonly<Record<string, From>>, map: (value: From) => To): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([name, value]) => [name, map(value)]));
}
