import type { AggregatorKind } from './kind.ts';
import { totalOf } from './recipe.ts';

const TRUTH = ['false', 'true'];

export const EXISTS: AggregatorKind<'state'> = {
  words: 'is any in a state?',
  parameters: ['state'],
  column: { states: () => TRUTH, overNoObjects: 0 },
  follows: 'neither',
  recipe({ values }, _, { state }) {
    const isSought = values.map((_, other) => Number(other === state));
    return totalOf(isSought, 1);
  },
  resultOf: ({ countOf }, _, { state }) => Number(countOf(state) > 0),
};

export const FORALL: AggregatorKind<'state'> = {
  words: 'are all in a state?',
  parameters: ['state'],
  column: { states: () => TRUTH, overNoObjects: 1 },
  follows: 'neither',
  recipe({ values }, _, { state }) {
    const isException = values.map((_, other) => Number(other !== state));
    return { ...totalOf(isException, 1), finish: ([exceptions]) => 1 - exceptions };
  },
  resultOf: ({ size, countOf }, _, { state }) => Number(countOf(state) === size),
};
