import { InputError } from '../error.ts';

/** Gives a deterministic variable's state from its parents' states. */
export type Rule = (parentStates: ArrayLike<number>) => number;

/** A conditional distribution, which any number of variables can share. It is never changed. */
export interface Cpd {
  /** One row per combination of the parents' states, the last parent fastest. Each sums to 1. */
  readonly table: Float64Array | undefined;
  /** In place of a table. */
  readonly rule: Rule | undefined;
  readonly hasZeros: boolean;
}

/** Copies the numbers and scales each row to sum to 1. An all-zero row becomes uniform. */
export function tableCpd(name: string, values: ArrayLike<number>, stateCount: number): Cpd {
  const table = new Float64Array(values.length);
  let hasZeros = false;
  for (let start = 0; start < table.length; start += stateCount) {
    let sum = 0;
    for (let cell = start; cell < start + stateCount; cell++) {
      if (!(values[cell] >= 0) || (sum += values[cell]) === Infinity) {
        const fault = values[cell] < 0 ? 'a negative number' : 'a value that is no probability';
        throw new InputError(`The table of ${name} holds ${fault} in row ${start / stateCount + 1}: ${values[cell]}.`);
      }
    }
    for (let cell = start; cell < start + stateCount; cell++) {
      if ((table[cell] = sum > 0 ? values[cell] / sum : 1 / stateCount) === 0) hasZeros = true;
    }
  }
  return { table, rule: undefined, hasZeros };
}

export function ruleCpd(rule: Rule): Cpd {
  return { table: undefined, rule, hasZeros: true };
}
