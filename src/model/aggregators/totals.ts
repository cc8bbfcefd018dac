import { numericValues } from '../../engine/tensor/variable.ts';
import type { AggregatorKind } from './kind.ts';
import { totalOf } from './recipe.ts';

/** The last state stands for "or more". */
const UP_TO_CAP = {
  states: ({ cap }: { cap: number }): string[] => Array.from({ length: cap + 1 }, (_, count) => String(count)),
  overNoObjects: 0,
};

export const COUNT: AggregatorKind<'state' | 'cap'> = {
  words: 'how many are in a state',
  parameters: ['state', 'cap'],
  column: UP_TO_CAP,
  follows: 'neither',
  recipe({ values }, _, { state, cap }) {
    const isSought = values.map((_, other) => Number(other === state));
    return totalOf(isSought, cap);
  },
  resultOf: ({ countOf }, _, { state, cap }) => Math.min(cap, countOf(state)),
};

export const SUM: AggregatorKind<'cap'> = {
  words: 'their total',
  parameters: ['cap'],
  column: UP_TO_CAP,
  follows: 'values',
  fault: ({ name, states }) =>
    numericValues(states)?.some((x) => x < 0 || !Number.isInteger(x))
      ? `sums ${name}, whose states are not all whole numbers of 0 or more.`
      : undefined,
  recipe: ({ values }, _, { cap }) => totalOf(values, cap),
  resultOf: ({ total }, _, { cap }) => Math.max(0, Math.min(cap, Math.round(total))),
};
