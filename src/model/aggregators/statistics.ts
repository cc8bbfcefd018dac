/**
 * A running summary of parents' states, from which an aggregate follows. Summaries of two groups merge into the
 * summary of both, so a tree of small helper variables can stand in for one exponential table.
 */
export interface Statistic {
  /** The summary of one parent in this state. A parent whose link does not exist counts as 0. */
  of(state: number): number;
  merge(a: number, b: number): number;
  /** The summaries that this many parents can have. */
  range(count: number): Range;
}

export interface Range {
  readonly size: number;
  valueAt(index: number): number;
  indexOf(value: number): number;
}

const upTo = (highest: number): Range => ({ size: highest + 1, valueAt: (index) => index, indexOf: (value) => value });

export function largestOf(weights: readonly number[]): Statistic {
  const range = upTo(Math.max(...weights));
  return { of: (state) => weights[state], merge: Math.max, range: () => range };
}

/** The weights are whole numbers of 0 or more. */
export function cappedSum(weights: readonly number[], cap: number): Statistic {
  const largest = Math.max(...weights);
  return {
    of: (state) => Math.min(cap, weights[state]),
    merge: (a, b) => Math.min(cap, a + b),
    range: (count) => upTo(Math.min(cap, count * largest)),
  };
}

export interface StateCounts extends Statistic {
  counts(value: number): number[];
}

/** How many parents are in each state, as the digits of one number. `most` bounds their total. */
export function stateCounts(stateCount: number, most: number, mayBeAbsent: boolean): StateCounts {
  const radix = most + 1;
  const counts = (value: number): number[] =>
    Array.from({ length: stateCount }, (_, state) => Math.floor(value / radix ** state) % radix);
  const total = (value: number): number => counts(value).reduce((sum, count) => sum + count);
  const ranges = new Map<number, Range>();

  function rangeOf(count: number): Range {
    const values: number[] = [];
    const spread = (state: number, left: number, value: number): void => {
      if (state === stateCount) values.push(value);
      else if (state === stateCount - 1 && !mayBeAbsent) values.push(value + left * radix ** state);
      else for (let here = 0; here <= left; here++) spread(state + 1, left - here, value + here * radix ** state);
    };
    spread(0, count, 0);
    const indexes = new Map(values.map((value, index) => [value, index]));
    return { size: values.length, valueAt: (index) => values[index], indexOf: (value) => indexes.get(value)! };
  }

  return {
    counts,
    of: (state) => radix ** state,
    // More parents than `most` break a link constraint, so what they merge to has no weight.
    merge: (a, b) => (mayBeAbsent && total(a) + total(b) > most ? a : a + b),
    range(count) {
      const bounded = Math.min(count, most);
      return ranges.get(bounded) ?? ranges.set(bounded, rangeOf(bounded)).get(bounded)!;
    },
  };
}

/** The number of ways to spread `count` parents over this many states. */
export function countVectors(stateCount: number, count: number): number {
  let size = 1;
  for (let i = 1; i < stateCount; i++) size = (size * (count + i)) / i;
  return size;
}
