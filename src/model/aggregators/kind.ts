import { numericValues } from '../../engine/tensor/variable.ts';
import type { Crowd, Recipe } from './recipe.ts';

/** `state` is the parent's state to look for, and `cap` is where counting stops. */
export type Parameter = 'state' | 'cap';

/** The order of a parent's states. */
export interface Scale {
  /** Each state's number, or its position unless all are numbers. */
  readonly values: readonly number[];
  readonly rising: readonly number[];
}

export function scaleOf(states: readonly string[]): Scale {
  const values = numericValues(states) ?? [...states.keys()];
  return { values, rising: [...states.keys()].sort((a, b) => values[a] - values[b] || a - b) };
}

/** A few parent objects, in two states at most. */
export interface Probe {
  readonly size: number;
  /** The sum of their values. */
  readonly total: number;
  readonly lowest: number;
  readonly highest: number;
  countOf(state: number): number;
}

export const commonerOf = ({ size, lowest, highest, countOf }: Probe): number =>
  2 * countOf(lowest) >= size ? lowest : highest;

/** All that one aggregator does. Its name is its key in `AGGREGATORS`. */
export interface AggregatorKind<Taken extends Parameter = never> {
  /** What it gives, for a menu. */
  readonly words: string;
  /** In the order in which they are written, as in `COUNT(state,cap)`. */
  readonly parameters: readonly Taken[];
  /** Absent if its result is one of the parent's states. Over no objects it then has no value. */
  readonly column?: { states(given: Record<Taken, number>): readonly string[]; readonly overNoObjects: number };
  /** What it reads of the states, so that an edit to them can say that the result may change. */
  readonly follows: 'values' | 'positions' | 'neither';
  /** It picks one parent at random, which needs no recipe while the links are certain. */
  readonly picksOne?: boolean;
  /** Why it cannot take this parent, to follow "The dependency …". */
  fault?(parent: { readonly name: string; readonly states: readonly string[] }): string | undefined;
  recipe(scale: Scale, crowd: Crowd, given: Record<Taken, number>): Recipe;
  /** Its column's state for a probe. When the aggregator changes, rows carry over between states that one probe gives. */
  resultOf(probe: Probe, scale: Scale, given: Record<Taken, number>): number;
}
