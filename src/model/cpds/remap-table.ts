import { statesOfCell } from '../../engine/tensor/strides.ts';
import { unfilledTest, withUnfilled, type Marked } from '../unfilled.ts';
import type { Fitted, TableCpd } from './kind.ts';
import { rowMaker, type Remapped, type Remapping, type Sources } from './remapping.ts';

/** Carries a full table over an edit. `previous` has its marks and cases; null means that no row was filled. */
export function remapTable(
  old: Float64Array,
  previous: (Marked & Partial<Fitted>) | null,
  remapping: Remapping,
): Remapped<TableCpd> {
  const { oldSizes, columns, states } = remapping;
  const strides = oldSizes.map((_, i) => oldSizes.slice(i + 1).reduce((product, size) => product * size, 1));
  const along = (rows: [number, number][], column: number, sources: Sources): [number, number][] => {
    const next: [number, number][] = [];
    for (const [row, weight] of rows)
      for (const [state, share] of sources) next.push([row + state * strides[column], weight * share]);
    return next;
  };
  const overLost = oldSizes.reduce<[number, number][]>(
    (rows, size, i) =>
      columns.some(({ column }) => column === i)
        ? rows
        : along(rows, i, new Map(Array.from({ length: size }, (_, state) => [state, 1]))),
    [[0, 1]],
  );
  const sizes = columns.map((column) => column.states.length);
  const count = sizes.reduce((product, size) => product * size, 1);
  const values = new Float64Array(count * states.length).fill(1 / states.length);
  const rowFrom = rowMaker(old, unfilledTest(previous), remapping);
  const unfilled: number[] = [];
  const cases = new Float64Array(previous?.cases ? count : 0);
  const counted = new Set<number>();
  let [misfit, casesHold] = [0, cases.length > 0];
  for (let row = 0; row < count; row++) {
    const cell = statesOfCell(sizes, row);
    const sources = columns.reduce(
      (rows, { column, states: origins }, i) => (column < 0 ? rows : along(rows, column, origins[cell[i]])),
      overLost,
    );
    const made = sources.length > 0 ? rowFrom(sources) : undefined;
    if (made) values.set(made.values, row * states.length);
    if (!made || made.isUnfilled || columns.some(({ guessed }, i) => guessed.has(cell[i]))) unfilled.push(row);
    misfit = Math.max(misfit, made?.misfit ?? 0);
    // Cases cannot be shared out among the copies of a row.
    for (const [source] of casesHold ? sources : []) {
      casesHold &&= counted.size < counted.add(source).size;
      cases[row] += previous!.cases![source];
    }
  }
  const cpd: TableCpd = { kind: 'table', values, ...(casesHold && !remapping.isGuess && { cases }) };
  return { cpd: withUnfilled(cpd, unfilled), misfit, averagesLost: true };
}
