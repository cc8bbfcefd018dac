import type { Variable } from '../engine/tensor/variable.ts';
import type { Recipe } from '../model/aggregators/recipe.ts';
import type { Statistic } from '../model/aggregators/statistics.ts';
import { oneHot } from '../model/rows.ts';
import type { Helpers } from './helpers.ts';

export interface Aggregate {
  /** Tells this aggregate's helpers from those of any other recipe. */
  readonly shape: string;
  readonly recipe: Recipe;
  /** How many states the parents have. A gated parent has one more, for a link that does not exist. */
  readonly stateCount: number;
  readonly columnSize: number;
  /** A chain, not a balanced tree. Chains over the same candidates run side by side, which keeps the treewidth low. */
  readonly isChain: boolean;
}

/** A variable that stands for the summary of `count` parents. */
interface Operand {
  readonly variable: Variable;
  readonly count: number;
  readonly valueAt: (state: number) => number;
}

/** So few combinations of parents make one helper cheaper than several. */
const MOST_ROWS_AT_ONCE = 81;

const fitsAtOnce = (stateCount: number, parents: number): boolean =>
  parents <= 2 || Math.max(2, stateCount) ** parents <= MOST_ROWS_AT_ONCE;

/** How many helpers `decompose` adds for so many parents. */
export function helperCount({ recipe, stateCount, isChain }: Aggregate, parents: number): number {
  const known = new Map<number, number>([[1, 0]]);
  const merging = (count: number): number => known.get(count) ?? known.set(count, 1 + below(count)).get(count)!;
  const below = (count: number): number =>
    fitsAtOnce(stateCount, count) ? 0 : merging(count >> 1) + merging(count - (count >> 1));
  const each = isChain ? Math.max(0, parents - 2) : below(parents);
  const { length } = recipe.statistics;
  return 1 + length * (length === 1 ? each : each + 1);
}

/** Builds an aggregate from helpers, and gives the one that holds its result. */
export function decompose(helpers: Helpers, aggregate: Aggregate, parents: readonly Variable[]): Variable {
  const { shape, recipe, columnSize } = aggregate;
  const tops = recipe.statistics.map((statistic, index) => {
    const operands = summarise(helpers, aggregate, `${shape} ${index}`, statistic, parents);
    // A lone statistic needs no variable for its final value, which would be the largest of all.
    return recipe.statistics.length === 1 ? operands : [combine(helpers, `${shape} ${index}`, statistic, operands)];
  });
  const finish = (states: ArrayLike<number>): number | number[] => {
    let next = 0;
    const values = tops.map((operands, i) =>
      operands.reduce((value, operand) => recipe.statistics[i].merge(value, operand.valueAt(states[next++])), 0),
    );
    const result = recipe.finish(values);
    // Without an optional parent, "no parent" arises only where a link constraint is broken, and has no weight.
    return typeof result === 'number' ? Math.min(result, columnSize - 1) : result;
  };
  const inputs = tops.flat().map(({ variable }) => variable);
  const key = `${shape} = ${parents.length}`;
  if (!recipe.isRandom) return helpers.rule(key, columnSize, inputs, finish as (states: ArrayLike<number>) => number);
  return helpers.table(key, columnSize, inputs, (states) => {
    const result = finish(states);
    return typeof result === 'number' ? oneHot(columnSize, result) : result;
  });
}

/** Gives the few operands whose merger is the statistic of all the parents. */
function summarise(
  helpers: Helpers,
  { stateCount, isChain }: Aggregate,
  shape: string,
  statistic: Statistic,
  parents: readonly Variable[],
): Operand[] {
  const valueAt = (state: number): number => (state < stateCount ? statistic.of(state) : 0);
  const leaves = parents.map((variable): Operand => ({ variable, count: 1, valueAt }));
  const merged = (operands: Operand[]): Operand =>
    operands.length === 1 ? operands[0] : combine(helpers, shape, statistic, operands);
  if (isChain)
    return leaves.reduce<Operand[]>((soFar, leaf) => (soFar.length === 0 ? [leaf] : [merged(soFar), leaf]), []);
  const halves = (group: Operand[]): Operand[] => {
    if (fitsAtOnce(stateCount, group.length)) return group;
    return [merged(halves(group.slice(0, group.length >> 1))), merged(halves(group.slice(group.length >> 1)))];
  };
  return halves(leaves);
}

function combine(helpers: Helpers, shape: string, statistic: Statistic, operands: readonly Operand[]): Operand {
  const count = operands.reduce((sum, operand) => sum + operand.count, 0);
  const range = statistic.range(count);
  const readers = operands.map(({ valueAt }) => valueAt);
  const rule = (states: ArrayLike<number>): number => {
    let value = 0;
    for (let i = 0; i < readers.length; i++) value = statistic.merge(value, readers[i](states[i]));
    return range.indexOf(value);
  };
  const inputs = operands.map(({ variable }) => variable);
  return { variable: helpers.rule(`${shape} ${count}`, range.size, inputs, rule), count, valueAt: range.valueAt };
}

/** One parent picked at random: each helper picks between two groups, by their sizes. */
export function mixture(helpers: Helpers, parents: readonly Variable[]): Variable {
  if (parents.length === 1) return parents[0];
  const half = parents.length >> 1;
  const { size } = parents[0];
  const groups = [mixture(helpers, parents.slice(0, half)), mixture(helpers, parents.slice(half))];
  return helpers.table(`mixture ${size} ${parents.length}`, size, groups, ([left, right]) =>
    oneHot(size, left).map((mark, state) => mark * half + Number(state === right) * (parents.length - half)),
  );
}
