import { statesOfCell } from '../../engine/tensor/strides.ts';
import { normalisedRows, oneHot, sumOf } from '../cpd.ts';
import type { Dependency, Id, NoisyMaxCpd, TableCpd } from '../model.ts';
import { tidyNumber } from '../numbers.ts';
import { rowsWhere, unfilledTest, withUnfilled } from '../unfilled.ts';
import type { Sources } from './aggregator-change.ts';

/** For each new position, the old one, or -1 for something new. */
export type Origins = readonly number[];

/** A column of a new table: which old column it continues (-1 for none), and where its states come from. */
export interface ColumnOrigin {
  readonly column: number;
  readonly states: readonly Sources[];
  /** The states that take over another's numbers without meaning the same. */
  readonly guessed: ReadonlySet<number>;
}

export interface Remapping {
  readonly oldSizes: readonly number[];
  readonly oldWidth: number;
  readonly columns: readonly ColumnOrigin[];
  readonly states: Origins;
  /** The attribute's own states take over numbers that were given for others. */
  readonly isGuess: boolean;
}

export interface Remapped<Cpd> {
  readonly cpd: Cpd;
  /** How far a probability at most lies from one that it stands for, where several rows became one. */
  readonly misfit: number;
}

interface Row {
  readonly values: readonly number[];
  readonly isUnfilled: boolean;
  readonly misfit: number;
}

/** Rows that differ by less are the same. */
const NOISE = 1e-12;

/** Gives the new row that stands for some old ones: their weighted mean, over the new states. */
function rowMaker(
  values: ArrayLike<number>,
  wasUnfilled: (row: number) => boolean,
  { oldWidth, states, isGuess }: Remapping,
): (sources: readonly (readonly [number, number])[]) => Row {
  const rowAt = (row: number): number[] => Array.from({ length: oldWidth }, (_, i) => values[row * oldWidth + i]);
  const survivors = states.filter((old) => old >= 0).length;
  const staying = new Set(states);
  const gone = rowsWhere(oldWidth, (old) => !staying.has(old));
  return (sources) => {
    const filled = sources.filter(([row]) => !wasUnfilled(row));
    // Stand-in numbers must not dilute given ones.
    const used = filled.length > 0 ? filled : sources;
    let [mean, misfit] = [rowAt(used[0][0]), 0];
    if (used.length > 1) {
      const rows = used.map(([row]) => normalisedRows(rowAt(row), oldWidth));
      const total = sumOf(used.map(([, weight]) => weight));
      mean = mean.map((_, i) => tidyNumber(sumOf(rows.map((row, j) => row[i] * used[j][1])) / total));
      for (const row of rows) misfit = row.reduce((most, p, i) => Math.max(most, Math.abs(p - mean[i])), misfit);
    }
    // New states share what those that they replace had, so splitting an interval makes no data impossible.
    const share = tidyNumber(sumOf(gone.map((old) => mean[old])) / (states.length - survivors));
    const kept = states.map((old) => (old < 0 ? share : mean[old]));
    const [total, keptTotal] = [sumOf(mean), sumOf(kept)];
    const fit = { misfit: filled.length > 0 && misfit > NOISE ? misfit : 0 };
    if (keptTotal === 0) {
      const even = states.map((old) => (survivors === 0 ? 1 / states.length : old < 0 ? 0 : 1 / survivors));
      return { ...fit, values: even, isUnfilled: true };
    }
    return {
      ...fit,
      // A row keeps its sum when a state goes.
      values:
        gone.length === 0 || survivors < states.length
          ? kept
          : kept.map((value) => tidyNumber((value * total) / keptTotal)),
      isUnfilled: isGuess || misfit > NOISE || filled.length < sources.length,
    };
  };
}

export function remapTable(old: Float64Array, previous: TableCpd | null, remapping: Remapping): Remapped<TableCpd> {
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
  const isDeterministic = previous?.isDeterministic && values.every((value) => value === 0 || value === 1);
  const cpd: TableCpd = {
    kind: 'table',
    values,
    ...(isDeterministic && { isDeterministic }),
    ...(casesHold && !remapping.isGuess && { cases }),
  };
  return { cpd: withUnfilled(cpd, unfilled), misfit };
}

export function remapNoisyMax(
  cpd: NoisyMaxCpd,
  had: readonly Dependency[],
  has: readonly Dependency[],
  remapping: Remapping,
): Remapped<NoisyMaxCpd> {
  const { states, columns, oldSizes } = remapping;
  const survivors = cpd.order.map((old) => states.indexOf(old)).filter((state) => state >= 0);
  const order = [...survivors, ...[...states.keys()].filter((state) => states[state] < 0)];
  const rowFrom = rowMaker([...had.flatMap(({ id }) => cpd.effects[id]), ...cpd.leak], unfilledTest(cpd), remapping);
  const effects = columns.map(({ column, states: origins, guessed }) =>
    origins.map((sources, state): Row => {
      if (sources.size === 0) return { values: oneHot(states.length, order[0]), isUnfilled: true, misfit: 0 };
      const row = rowFrom(Array.from(sources, ([old, weight]) => [sumOf(oldSizes, 0, column) + old, weight]));
      return guessed.has(state) ? { ...row, isUnfilled: true } : row;
    }),
  );
  const leak = rowFrom([[sumOf(oldSizes), 1]]);
  const rows = [...effects.flat(), leak];
  const byDependency = has.map(({ id }, i): [Id, number[]] => [id, effects[i].flatMap(({ values }) => values)]);
  return {
    cpd: withUnfilled(
      { kind: 'noisyMax', order, leak: leak.values, effects: Object.fromEntries(byDependency) },
      rows.flatMap(({ isUnfilled }, row) => (isUnfilled ? [row] : [])),
    ),
    misfit: rows.reduce((most, { misfit }) => Math.max(most, misfit), 0),
  };
}
