import { commonerOf, type AggregatorKind } from './kind.ts';
import { fromCounts } from './recipe.ts';

export const MODE: AggregatorKind = {
  words: 'the commonest',
  parameters: [],
  // A tie goes to the state listed first.
  follows: 'positions',
  recipe: ({ values }, crowd) => fromCounts(values.length, crowd, (counts) => counts.indexOf(Math.max(...counts))),
  resultOf: commonerOf,
};
