import { commonerOf, type AggregatorKind } from './kind.ts';
import { fromCounts } from './recipe.ts';

export const MIXTURE: AggregatorKind = {
  words: 'one picked at random',
  parameters: [],
  follows: 'neither',
  picksOne: true,
  recipe: ({ values }, crowd) => ({
    ...fromCounts(values.length, crowd, (counts, total) => counts.map((count) => count / total)),
    isRandom: true,
  }),
  resultOf: commonerOf,
};
