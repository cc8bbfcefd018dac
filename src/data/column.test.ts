import { expect, test } from 'vitest';
import { forSeeds } from '../../test/enumeration.ts';
import { filterRows, mapCells, withCells, withMoreCells } from './column-edits.ts';
import { cellAt, cellsOf, columnOf, distinctTexts, findRow, integersOf, isWholeColumn } from './column.ts';
import { isWholeTable, tableOf } from './table.ts';

const numbered = (count) => Array.from({ length: count }, (_, row) => String(row));
const AWKWARD = ['', ' ', '1', '1.0', '01', 'a', 'A ', 'é', 'e\u0301', '\ud83d', '\ude00', '\0', 'a\nb', '__proto__'];

test('cells keep their text through a clone', () => {
  for (const cells of [[], AWKWARD, [...AWKWARD, ...AWKWARD]])
    expect(cellsOf(structuredClone(columnOf(cells)))).toEqual(cells);
});

test.each([
  [256, Uint8Array, Uint16Array],
  [65_536, Uint16Array, Uint32Array],
])('the codes of %i texts are narrow, and widen for one more', (count, narrow, wide) => {
  const column = columnOf(numbered(count));
  const longer = withMoreCells(column, ['more']);
  expect([column.codes.constructor, longer.codes.constructor]).toEqual([narrow, wide]);
  expect([cellAt(longer, count - 1), cellAt(longer, count)]).toEqual([String(count - 1), 'more']);
});

test('typing in a column of keys copies its codes and not its texts', () => {
  const keys = columnOf(numbered(1000));
  const typed = withCells(keys, new Map([[5, 'five']]));
  expect(typed.dictionary.ends).toBe(keys.dictionary.ends);
  expect([cellAt(keys, 5), cellAt(typed, 5)]).toEqual(['5', 'five']);
});

test('any run of edits gives what it gives on an array, with a new id just when a cell changes', () =>
  forSeeds(30, (dice) => {
    const text = () => (dice.below(2) ? AWKWARD[dice.below(AWKWARD.length)] : String(dice.below(5000)));
    let cells = Array.from({ length: 1 + dice.below(300) }, text);
    let column = columnOf(cells);
    const edits = [
      () => {
        const changes = new Map(Array.from({ length: dice.below(60) }, () => [dice.below(cells.length), text()]));
        return [cells.map((cell, row) => changes.get(row) ?? cell), withCells(column, changes)];
      },
      (more = Array.from({ length: dice.below(40) }, text)) => [[...cells, ...more], withMoreCells(column, more)],
      (gone = 1 + dice.below(400)) => [cells.toSpliced(gone, 1), filterRows(column, (row) => row !== gone)],
      (respell = (cell) => cell.trim().toLowerCase()) => [cells.map(respell), mapCells(column, respell)],
    ];
    for (let step = 0; step < 40; step++) {
      const [nextCells, next] = edits[[0, 0, 0, 1, 1, 2, 2, 3][dice.below(8)]]();
      expect(next.id === column.id).toBe(JSON.stringify(nextCells) === JSON.stringify(cells));
      [cells, column] = [nextCells, next];
      expect(cellsOf(column)).toEqual(cells);
      expect(distinctTexts(column)).toEqual([...new Set(cells)]);
      const wanted = text();
      expect(findRow(column, (cell) => cell === wanted)).toBe(cells.indexOf(wanted));
      expect(isWholeColumn(column)).toBe(true);
    }
  }));

test('a text is read once however many rows hold it, and never if none does', () => {
  const asked = [];
  const column = withCells(columnOf(['a', 'gone', 'bb', 'a']), new Map([[1, 'bb']]));
  expect([...integersOf(column, (text) => (asked.push(text), text.length))]).toEqual([1, 2, 2, 1]);
  expect(asked).toEqual(['a', 'bb']);
});

test('a damaged column or table is told from a whole one', () => {
  const table = tableOf(2, { x: ['ab', 'c'] });
  const { x } = table.columns;
  const dictionaries = [{ packed: 'ab' }, { ends: Uint8Array.of(4, 3) }, { ends: [2, 3] }, { added: [1] }];
  const columns = [
    ...[undefined, null, x.id, ['ab', 'c'], { ...x, id: 1 }, { ...x, codes: [0, 1] }],
    ...[Uint8Array.of(0, 2), Uint8Array.of(0)].map((codes) => ({ ...x, codes })),
    ...dictionaries.map((part) => ({ ...x, dictionary: { ...x.dictionary, ...part } })),
  ];
  const tables = [null, { rowCount: -1, columns: {} }, ...columns.map((x) => ({ rowCount: 2, columns: { x } }))];
  expect([table, ...tables].filter(isWholeTable)).toEqual([table]);
});
