import type { AggregatorKind } from './kind.ts';
import type { Recipe } from './recipe.ts';
import { largestOf } from './statistics.ts';

const lastOf = (order: readonly number[]): Recipe => ({
  statistics: [largestOf(order.map((_, state) => order.indexOf(state) + 1))],
  finish: ([rank]) => (rank === 0 ? order.length : order[rank - 1]),
});

export const MIN: AggregatorKind = {
  words: 'the lowest',
  parameters: [],
  follows: 'values',
  recipe: ({ rising }) => lastOf(rising.toReversed()),
  resultOf: ({ lowest }) => lowest,
};

export const MAX: AggregatorKind = {
  words: 'the highest',
  parameters: [],
  follows: 'values',
  recipe: ({ rising }) => lastOf(rising),
  resultOf: ({ highest }) => highest,
};
