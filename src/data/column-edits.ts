import { cellAt, cellsOf, columnOf, newColumn, perEntry, type Column } from './column.ts';
import { codeOf, dictionaryOf, sizeOf, unsignedArray } from './dictionary.ts';

// Each of these gives back the column itself if no cell changes, so that nothing is sent or stored again.

/** Past this many texts outside the packed ones, the dictionary is built afresh. */
const MOST_ADDED = 200;
/** Past this many changes, indexing the dictionary costs less than scanning it for each. */
const MOST_SCANS = 32;

/** Sets the texts of some rows. Rows past the end lengthen the column, and must leave no gap. */
export function withCells(column: Column, changes: ReadonlyMap<number, string>): Column {
  const { length } = column.codes;
  const changed = [...changes].filter(([row, text]) => row >= length || cellAt(column, row) !== text);
  if (changed.length === 0) return column;
  const texts = new Set(changed.map(([, text]) => text));
  if (texts.size > MOST_SCANS || column.dictionary.added.length + texts.size > MOST_ADDED) {
    const cells = cellsOf(column);
    for (const [row, text] of changed) cells[row] = text;
    return columnOf(cells);
  }
  let { dictionary } = column;
  const index = new Map<string, number>();
  for (const text of texts) {
    const code = codeOf(dictionary, text);
    index.set(text, code < 0 ? sizeOf(dictionary) : code);
    if (code < 0) dictionary = { ...dictionary, added: [...dictionary.added, text] };
  }
  const rowCount = changed.reduce((count, [row]) => Math.max(count, row + 1), length);
  const codes = unsignedArray(rowCount, sizeOf(dictionary) - 1);
  codes.set(column.codes);
  for (const [row, text] of changed) codes[row] = index.get(text)!;
  return newColumn(codes, dictionary);
}

export function withMoreCells(column: Column, texts: readonly string[]): Column {
  return withCells(column, new Map(texts.map((text, i) => [column.codes.length + i, text])));
}

/** Respells the cells, asking once for each distinct text. */
export function mapCells(column: Column, respell: (text: string) => string): Column {
  const index = new Map<string, number>();
  let isSame = true;
  const recoded = perEntry(column, (text) => {
    const spelt = respell(text);
    isSame &&= spelt === text;
    return index.get(spelt) ?? index.set(spelt, index.size).size - 1;
  });
  if (isSame) return column;
  const codes = unsignedArray(column.codes.length, index.size - 1);
  for (let row = 0; row < codes.length; row++) codes[row] = recoded[column.codes[row]];
  return newColumn(codes, dictionaryOf([...index.keys()]));
}

export function filterRows(column: Column, keeps: (row: number) => boolean): Column {
  const codes = column.codes.filter((_, row) => keeps(row));
  return codes.length === column.codes.length ? column : newColumn(codes, column.dictionary);
}
