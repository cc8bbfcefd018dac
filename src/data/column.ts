import {
  dictionaryOf,
  isDictionary,
  isUnsigned,
  sizeOf,
  textOf,
  unsignedArray,
  type Dictionary,
  type Unsigned,
} from './dictionary.ts';

/** Cells, each with its text exactly as written. Plain data, never changed. */
export interface Column {
  /** New whenever the content is, so that workers and storage can share a column by it. */
  readonly id: string;
  /** Each row's entry in the dictionary. */
  readonly codes: Unsigned;
  /** After an edit it may have entries that no row uses. The functions here pass over those. */
  readonly dictionary: Dictionary;
}

/** Columns from every tab and worker meet in storage, so each of those has ids of its own. */
const ID_PREFIX = Array.from(crypto.getRandomValues(new Uint32Array(3)), (part) => part.toString(36)).join('');
let columnCount = 0;

export function newColumn(codes: Unsigned, dictionary: Dictionary): Column {
  return { id: `${ID_PREFIX}-${(columnCount++).toString(36)}`, codes, dictionary };
}

export function columnOf(cells: readonly string[]): Column {
  const index = new Map<string, number>();
  const wide = new Uint32Array(cells.length);
  for (let row = 0; row < cells.length; row++)
    wide[row] = index.get(cells[row]) ?? index.set(cells[row], index.size).size - 1;
  const codes = unsignedArray(cells.length, index.size - 1);
  codes.set(wide);
  return newColumn(codes, dictionaryOf([...index.keys()]));
}

export function filledColumn(rowCount: number, text: string): Column {
  return newColumn(new Uint8Array(rowCount), dictionaryOf([text]));
}

export const cellAt = ({ codes, dictionary }: Column, row: number): string => textOf(dictionary, codes[row]);

/** By code, what `read` makes of each text that some row holds. It meets them in the order of their first rows. */
export function perEntry<Value extends NonNullable<unknown> | null>(
  { codes, dictionary }: Column,
  read: (text: string, firstRow: number) => Value,
): Value[] {
  const values = new Array<Value>(sizeOf(dictionary));
  for (let row = 0; row < codes.length; row++)
    if (values[codes[row]] === undefined) values[codes[row]] = read(textOf(dictionary, codes[row]), row);
  return values;
}

/** What `read` makes of each row's text, asking once for each distinct text. */
export function perRow<Value extends NonNullable<unknown> | null>(
  column: Column,
  read: (text: string) => Value,
): Value[] {
  const values = perEntry(column, (text) => read(text));
  const rows = new Array<Value>(column.codes.length);
  for (let row = 0; row < rows.length; row++) rows[row] = values[column.codes[row]];
  return rows;
}

/** As `perRow`, for whole numbers such as states and objects. */
export function integersOf(column: Column, read: (text: string) => number): Int32Array {
  const values = perEntry(column, (text) => read(text));
  const rows = new Int32Array(column.codes.length);
  for (let row = 0; row < rows.length; row++) rows[row] = values[column.codes[row]];
  return rows;
}

export const cellsOf = (column: Column): string[] => perRow(column, (text) => text);

/** In the order of their first rows. */
export function distinctTexts(column: Column): string[] {
  const texts: string[] = [];
  perEntry(column, (text) => texts.push(text));
  return texts;
}

/** The first row whose text passes the test, or -1. */
export function findRow({ codes, dictionary }: Column, test: (text: string) => boolean): number {
  const hasFailed = new Uint8Array(sizeOf(dictionary));
  for (let row = 0; row < codes.length; row++) {
    if (!hasFailed[codes[row]] && test(textOf(dictionary, codes[row]))) return row;
    hasFailed[codes[row]] = 1;
  }
  return -1;
}

/** Whether something read from storage is a whole column, in which every row has a text. */
export function isWholeColumn(value: unknown): value is Column {
  const { id, codes, dictionary } = (value ?? {}) as Partial<Column>;
  if (typeof id !== 'string' || !isUnsigned(codes) || !isDictionary(dictionary)) return false;
  const size = sizeOf(dictionary);
  for (let row = 0; row < codes.length; row++) if (codes[row] >= size) return false;
  return true;
}
