import { commonerOf, type AggregatorKind } from './kind.ts';
import { fromCounts } from './recipe.ts';

export const MEDIAN: AggregatorKind = {
  words: 'the middle one',
  parameters: [],
  follows: 'values',
  recipe: ({ rising }, crowd) =>
    fromCounts(rising.length, crowd, (counts, total) => {
      let below = 0;
      return rising.find((state) => 2 * (below += counts[state]) >= total)!;
    }),
  resultOf: commonerOf,
};
