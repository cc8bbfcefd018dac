import type { Variable } from '../tensor/variable.ts';

/** A state's index, or a weight per state. */
export type Observation = number | Float64Array;
export type Evidence = ReadonlyMap<Variable, Observation>;

export function weightOf(observation: Observation | undefined, state: number): number {
  if (observation === undefined) return 1;
  return typeof observation === 'number' ? Number(observation === state) : observation[state];
}
