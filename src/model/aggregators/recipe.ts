import { cappedSum, countVectors, stateCounts, type Statistic } from './statistics.ts';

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

/** The result is the total of the weights of the parents' states. */
export const totalOf = (weights: readonly number[], cap: number): Recipe => ({
  statistics: [cappedSum(weights, cap)],
  finish: ([total]) => total,
});

/** The result is decided from how many parents are in each state. */
export function fromCounts(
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
