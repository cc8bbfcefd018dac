import { numericValues } from '../engine/tensor/variable.ts';
import type { Aggregator } from '../model/model.ts';
import { largestOf, cappedSum, stateCounts, countVectors, type Statistic } from './statistics.ts';

/** How an aggregator's result follows from statistics. The state after the parent's last stands for no parent. */
export interface Recipe {
  readonly statistics: readonly Statistic[];
  readonly isRandom?: boolean;
  /** A state of the dependency's column, or for a random pick, the chance of each of the parent's states. */
  finish(values: readonly number[]): number | number[];
}

export interface Crowd {
  /** The most parents that there can be. */
  readonly most: number;
  /** True when uncertain links leave the number of parents open. */
  readonly isGated: boolean;
}

const MOST_COUNT_VECTORS = 50_000;
const WIDEST_GRID = 64;

/** With no aggregator, the recipe passes on the state of the one parent whose link exists. */
export function recipeFor(aggregator: Aggregator | null, states: readonly string[], crowd: Crowd): Recipe {
  const values = numericValues(states) ?? states.map((_, position) => position);
  const rising = [...states.keys()].sort((a, b) => values[a] - values[b] || a - b);
  const none = states.length;
  const marks = (test: (state: number) => boolean): number[] => states.map((_, state) => Number(test(state)));
  const isSought = (state: number): boolean => state === aggregator?.state;
  const lastOf = (order: readonly number[]): Recipe => ({
    statistics: [largestOf(states.map((_, state) => order.indexOf(state) + 1))],
    finish: ([rank]) => (rank === 0 ? none : order[rank - 1]),
  });
  const sum = (weights: readonly number[], cap: number): Recipe => ({
    statistics: [cappedSum(weights, cap)],
    finish: ([total]) => total,
  });

  switch (aggregator?.kind) {
    case undefined:
    case 'MAX':
      return lastOf(rising);
    case 'MIN':
      return lastOf(rising.toReversed());
    case 'EXISTS':
      return sum(marks(isSought), 1);
    case 'FORALL':
      return {
        statistics: [
          cappedSum(
            marks((state) => !isSought(state)),
            1,
          ),
        ],
        finish: ([others]) => 1 - others,
      };
    case 'COUNT':
      return sum(marks(isSought), aggregator.cap!);
    case 'SUM':
      return sum(values, aggregator.cap!);
    case 'AVG':
      return average(values, rising, crowd);
    case 'MODE':
      return fromCounts(none, crowd, (counts) => counts.indexOf(Math.max(...counts)));
    case 'MEDIAN':
      return fromCounts(none, crowd, (counts, total) => {
        let below = 0;
        return rising.find((state) => 2 * (below += counts[state]) >= total)!;
      });
    case 'MIXTURE':
      return { ...fromCounts(none, crowd, (counts, total) => counts.map((count) => count / total)), isRandom: true };
  }
}

function fromCounts(
  stateCount: number,
  { most, isGated }: Crowd,
  decide: (counts: number[], total: number) => number | number[],
): Recipe {
  const finish = (counts: number[]): number | number[] => {
    const total = counts.reduce((sum, count) => sum + count);
    return total === 0 ? stateCount : decide(counts, total);
  };
  const counter = (counted: number): Statistic =>
    cappedSum(
      Array.from({ length: stateCount }, (_, state) => Number(state === counted)),
      most,
    );
  const fitsOneVariable =
    countVectors(stateCount + Number(isGated), most) <= MOST_COUNT_VECTORS && (most + 1) ** stateCount < 2 ** 53;
  if (fitsOneVariable && (isGated || stateCount !== 2)) {
    const joint = stateCounts(stateCount, most, isGated);
    return { statistics: [joint], finish: ([value]) => finish(joint.counts(value)) };
  }
  // When the number of parents is known, the last state's count follows from the others.
  const statistics = Array.from({ length: isGated ? stateCount : stateCount - 1 }, (_, state) => counter(state));
  const rest = (counts: readonly number[]): number[] =>
    isGated
      ? []
      : [
          Math.max(
            0,
            counts.reduce((left, count) => left - count, most),
          ),
        ];
  return { statistics, finish: (counts) => finish([...counts, ...rest(counts)]) };
}

function average(values: readonly number[], rising: readonly number[], crowd: Crowd): Recipe {
  const steps = onGrid(values);
  const points = steps ?? values;
  const slack = steps ? 0 : 1e-12 * Math.max(...values.map(Math.abs));
  // Comparing sums, not means, keeps a tie exact.
  const nearest = (sum: number, count: number): number =>
    rising.reduce((best, state) =>
      Math.abs(points[state] * count - sum) <= Math.abs(points[best] * count - sum) + slack * count ? state : best,
    );
  const widest = steps ? Math.max(...steps) : Infinity;
  if (!steps || widest > Math.max(WIDEST_GRID, 4 * values.length)) {
    return fromCounts(values.length, crowd, (counts, total) =>
      nearest(
        counts.reduce((sum, count, state) => sum + count * points[state], 0),
        total,
      ),
    );
  }
  const total = cappedSum(steps, widest * crowd.most);
  if (!crowd.isGated) return { statistics: [total], finish: ([sum]) => nearest(sum, crowd.most) };
  return {
    statistics: [
      total,
      cappedSum(
        values.map(() => 1),
        crowd.most,
      ),
    ],
    finish: ([sum, count]) => (count === 0 ? values.length : nearest(sum, count)),
  };
}

/** The values as whole steps above the lowest, if they are short decimals. */
function onGrid(values: readonly number[]): number[] | undefined {
  const scale = [1, 10, 100, 1e3, 1e4, 1e5, 1e6].find((factor) =>
    values.every((x) => Math.round(x * factor) / factor === x),
  );
  if (!scale || values.some((x) => Math.abs(x * scale) > 1e12)) return undefined;
  const lowest = Math.round(Math.min(...values) * scale);
  const whole = values.map((x) => Math.round(x * scale) - lowest);
  const divisor = (a: number, b: number): number => (b === 0 ? a : divisor(b, a % b));
  const step = whole.reduce(divisor) || 1;
  return whole.map((x) => x / step);
}
