import type { AggregatorKind, Scale } from './kind.ts';
import { fromCounts, type Crowd, type Recipe } from './recipe.ts';
import { cappedSum } from './statistics.ts';

const WIDEST_GRID = 64;

export const AVG: AggregatorKind = {
  words: 'the state nearest their mean',
  parameters: [],
  follows: 'values',
  recipe: average,
  resultOf({ size, total, lowest, highest }, { values }) {
    const distance = (state: number): number => Math.abs(values[state] * size - total);
    return lowest === highest
      ? lowest
      : values.reduce((best, _, i) => (distance(i) < distance(best) ? i : best), highest);
  },
};

function average({ values, rising }: Scale, crowd: Crowd): Recipe {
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
