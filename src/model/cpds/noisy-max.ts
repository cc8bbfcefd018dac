import { InputError } from '../../engine/error.ts';
import { tableCpd } from '../../engine/network/cpd.ts';
import { statesOfCell } from '../../engine/tensor/strides.ts';
import { unknownState } from '../../engine/tensor/variable.ts';
import type { Id } from '../described.ts';
import { numberRows, tag, type ElementReader, type Tag } from '../markup.ts';
import { normalisedRows, oneHot, rowsOffOne, splitRows, sumOf, widestGap } from '../rows.ts';
import { tabulate } from '../tabulate.ts';
import { unfilledTest, withUnfilled, type Marked } from '../unfilled.ts';
import type { CpdKind, GroundCpd, RowLayout } from './kind.ts';
import { noisyRowsFor } from './noisy-conversion.ts';
import { rowMaker, type Remapped, type Remapping, type Row } from './remapping.ts';
import type { Shape } from './shape.ts';
import { uniformRows } from './table.ts';

/** Each parent and the leak cause a state independently, and the strongest of those holds. */
export interface NoisyMaxCpd extends Marked {
  readonly kind: 'noisyMax';
  /** The states' positions, from the weakest (no effect) to the strongest. */
  readonly order: readonly number[];
  readonly leak: readonly number[];
  /** By dependency: a row per state of its column, with the distribution that this state alone causes. */
  readonly effects: Readonly<Record<Id, readonly number[]>>;
}

/** A row for each state of each parent, and then the leak. */
const layout: RowLayout = {
  count: ({ sizes }) => sumOf(sizes) + 1,
  name(conditions, row) {
    for (const column of conditions) {
      if (row < column.length) return `only ${column[row]}`;
      row -= column.length;
    }
    return 'leak';
  },
  behind: ({ sizes }, row) => [...statesOfCell(sizes, row).map((state, i) => sumOf(sizes, 0, i) + state), sumOf(sizes)],
};

export const noisyMax: CpdKind<NoisyMaxCpd> = {
  noun: 'noisy-MAX',
  isParametric: true,
  isWhole: ({ order, leak, effects }, { columns, states: { length } }) =>
    order.length === length &&
    leak.length === length &&
    columns.every(({ id, states }) => effects[id].length === states.length * length),
  sumFault: ({ leak, effects }) =>
    [leak, ...Object.values(effects)].some((values) => rowsOffOne(values, leak.length).length > 0)
      ? 'has parameters that do not sum to 1, and are scaled.'
      : undefined,
  layout,
  rows: rowsOf,
  withRows: ({ order }, shape, rows) => fromRows(shape, order, rows),
  expand,
  convert(table, shape, say) {
    const { order, values, unfilled } = noisyRowsFor(table, shape, say);
    return withUnfilled(fromRows(shape, order, values), unfilled);
  },
  strengths: (cpd, { columns }) => columns.map(({ id }) => widestGap(effectRows(cpd, id))),
  remap,
  withIds: (cpd, newIdOf) => ({
    ...cpd,
    effects: Object.fromEntries(Object.entries(cpd.effects).map(([id, rows]) => [newIdOf(id), rows])),
  }),
  ground,
  helperCount: ({ columns }) => Math.max(0, columns.length - 1),
  isOneTable: () => false,
  learner: null,
  write,
  read(distribution, shape) {
    const [element] = distribution.children('NoisyMax');
    return element?.within(() => read(element, shape));
  },
};

export const reversed = (cpd: NoisyMaxCpd): NoisyMaxCpd => ({ ...cpd, order: cpd.order.toReversed() });

export const effectRows = ({ order, effects }: NoisyMaxCpd, dependency: Id): Float64Array[] =>
  splitRows(normalisedRows(effects[dependency], order.length), order.length);

function rowsOf({ effects, leak }: NoisyMaxCpd, { columns }: Shape): Float64Array {
  return Float64Array.from([...columns.flatMap(({ id }) => effects[id]), ...leak]);
}

function fromRows({ columns }: Shape, order: readonly number[], values: Float64Array): NoisyMaxCpd {
  let end = 0;
  const take = (rows: number): number[] => [...values.subarray(end, (end += rows * order.length))];
  const effects = Object.fromEntries(columns.map(({ id, states }) => [id, take(states.length)]));
  return { kind: 'noisyMax', order, effects, leak: take(1) };
}

/** The distribution of the stronger of two independent states. Sums of products only, so zeros stay exact. */
function strongerOf(a: ArrayLike<number>, b: ArrayLike<number>, order: readonly number[]): number[] {
  const result = order.map(() => 0);
  let aBelow = 0;
  let bBelow = 0;
  for (const state of order) {
    result[state] = a[state] * (bBelow + b[state]) + aBelow * b[state];
    aBelow += a[state];
    bBelow += b[state];
  }
  return result;
}

function expand(cpd: NoisyMaxCpd, shape: Shape): Float64Array {
  const { order } = cpd;
  const values = uniformRows(shape);
  const effects = shape.columns.map(({ id }) => effectRows(cpd, id));
  const leak = normalisedRows(cpd.leak, order.length);
  for (let row = 0; row < shape.rowCount; row++) {
    const causes = statesOfCell(shape.sizes, row).map((state, i) => effects[i][state]);
    values.set(
      causes.reduce<ArrayLike<number>>((soFar, cause) => strongerOf(soFar, cause, order), leak),
      row * order.length,
    );
  }
  return values;
}

/** A chain takes in the causes one at a time, so its tables grow with their number and not exponentially. */
function ground(cpd: NoisyMaxCpd, { fullName, columns }: Shape): GroundCpd {
  const { order } = cpd;
  const size = order.length;
  const leak = normalisedRows(cpd.leak, size);
  const chain = columns.map(({ id }, position) => {
    const effects = effectRows(cpd, id);
    const cause = { size: effects.length };
    if (position === 0) return tabulate(fullName, size, [cause], ([state]) => strongerOf(leak, effects[state], order));
    return tabulate(fullName, size, [{ size }, cause], ([soFar, state]) =>
      strongerOf(oneHot(size, soFar), effects[state], order),
    );
  });
  return {
    cpd: chain.at(-1) ?? tableCpd(fullName, leak, size),
    parents(causes, helpers) {
      let parents = causes.slice(0, 1);
      for (let i = 1; i < causes.length; i++) parents = [helpers.add(size, parents, chain[i - 1]), causes[i]];
      return parents;
    },
  };
}

function remap(cpd: NoisyMaxCpd, remapping: Remapping, before: Shape, after: Shape): Remapped<NoisyMaxCpd> {
  const { states, columns, oldSizes } = remapping;
  const survivors = cpd.order.map((old) => states.indexOf(old)).filter((state) => state >= 0);
  const order = [...survivors, ...[...states.keys()].filter((state) => states[state] < 0)];
  const rowFrom = rowMaker(rowsOf(cpd, before), unfilledTest(cpd), remapping);
  const effects = columns.map(({ column, states: origins, guessed }) =>
    origins.map((sources, state): Row => {
      if (sources.size === 0) return { values: oneHot(states.length, order[0]), isUnfilled: true, misfit: 0 };
      const row = rowFrom(Array.from(sources, ([old, weight]) => [sumOf(oldSizes, 0, column) + old, weight]));
      return guessed.has(state) ? { ...row, isUnfilled: true } : row;
    }),
  );
  const leak = rowFrom([[sumOf(oldSizes), 1]]);
  const rows = [...effects.flat(), leak];
  const byDependency = after.columns.map(({ id }, i): [Id, number[]] => [
    id,
    effects[i].flatMap(({ values }) => values),
  ]);
  return {
    cpd: withUnfilled(
      { kind: 'noisyMax', order, leak: leak.values, effects: Object.fromEntries(byDependency) },
      rows.flatMap(({ isUnfilled }, row) => (isUnfilled ? [row] : [])),
    ),
    misfit: rows.reduce((most, { misfit }) => Math.max(most, misfit), 0),
    averagesLost: false,
  };
}

function write({ order, leak, effects }: NoisyMaxCpd, { columns }: Shape): Tag[] {
  const causes = columns.map(({ id }) => tag('Effect', {}, numberRows(effects[id], order.length).join('  ')));
  return [tag('NoisyMax', { order: order.join(' ') }, [...causes, tag('Leak', {}, leak.join(' '))])];
}

function read(element: ElementReader, shape: Shape): NoisyMaxCpd {
  const { name, states, columns, sizes } = shape;
  const order = element.required('order').split(/\s+/).map(Number);
  const stray = order.find((state) => states[state] === undefined);
  if (stray !== undefined) throw unknownState(shape, stray);
  if (order.length !== states.length || new Set(order).size < order.length)
    throw new InputError(`the order of ${name} must list each state once.`);
  const [effects, [leak]] = [element.children('Effect'), element.children('Leak')];
  if (effects.length !== columns.length || !leak)
    throw new InputError(`the noisy-MAX of ${name} needs an <Effect> for each parent, and a <Leak>.`);
  const rows = columns.map(({ id }, i) => [id, effects[i].probabilities(name, sizes[i] * states.length)] as const);
  return { kind: 'noisyMax', order, leak: leak.probabilities(name, states.length), effects: Object.fromEntries(rows) };
}
