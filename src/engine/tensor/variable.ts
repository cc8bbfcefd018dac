import { InputError, listOf } from '../error.ts';

/** A discrete variable. Two variables are the same only if they are the same object. */
export interface Variable {
  readonly name: string;
  readonly states: readonly string[];
  readonly size: number;
  /** Set on a discretized variable: state i lies between ticks[i] and ticks[i + 1]. See `discretized`. */
  readonly ticks?: readonly number[];
}

/** A state's label, a number on a numeric variable, a range, or one likelihood per state. */
export type StatedObservation =
  | string
  | { readonly equals: number }
  | { readonly below: number }
  | { readonly above: number }
  | { readonly between: readonly [number, number] }
  | { readonly likelihood: ArrayLike<number> };

const MOST_RANGE_STATES = 1_000_000;

export function labelled(name: string, states: readonly string[]): Variable {
  if (states.length === 0) throw new InputError(`${name} needs at least one state.`);
  if (new Set(states).size < states.length) {
    throw new InputError(`${name} has the state "${states.find((state, i) => states.indexOf(state) < i)}" twice.`);
  }
  return { name, states: [...states], size: states.length };
}

export function integerRange(name: string, lowest: number, highest: number): Variable {
  const size = highest - lowest + 1;
  if (!Number.isInteger(lowest) || !Number.isInteger(highest) || size < 1 || size > MOST_RANGE_STATES) {
    throw new InputError(`${name} needs whole bounds, lowest first, at most a million apart: ${lowest} to ${highest}.`);
  }
  return { name, states: Array.from({ length: size }, (_, i) => String(lowest + i)), size };
}

/** Whether ticks all rise or all fall, with none given more than twice. */
export function areTicksOrdered(ticks: readonly number[]): boolean {
  const rising = ticks[0] > ticks.at(-1)! ? ticks.toReversed() : ticks;
  return rising.length > 1 && rising.every((tick, i) => i === 0 || (tick >= rising[i - 1] && tick !== rising[i - 2]));
}

/** An interval holds its lower end, and the highest its upper end too, unless a point state has taken that number. */
function intervalAt(ticks: readonly number[], state: number) {
  const isFalling = ticks[0] > ticks.at(-1)!;
  const [below, low, high, above] = (isFalling ? [2, 1, 0, -1] : [-1, 0, 1, 2]).map((step) => ticks[state + step]);
  return { low, high, holdsLow: below !== low, holdsHigh: low === high || above === undefined };
}

/**
 * The states are the intervals between ticks, which may rise or fall. A repeated tick is a state for that number alone:
 * 0, 0, 10, 20 gives `0`, `(0, 10)` and `[10, 20]`. `names` replace these labels.
 */
export function discretized(name: string, ticks: readonly number[], names?: readonly string[]): Variable {
  if (!areTicksOrdered(ticks)) {
    throw new InputError(
      `${name} needs two or more ticks in rising order or in falling order, none more than twice, not ${ticks.join(', ')}.`,
    );
  }
  const size = ticks.length - 1;
  if (names && names.length !== size)
    throw new InputError(`${name} has ${names.length} states, so it needs ${names.length + 1} ticks, not ${size + 1}.`);
  const show = (tick: number): string => String(tick).replace('Infinity', 'inf');
  const labelOf = (_: unknown, state: number): string => {
    const { low, high, holdsLow, holdsHigh } = intervalAt(ticks, state);
    return low === high ? show(low) : `${holdsLow ? '[' : '('}${show(low)}, ${show(high)}${holdsHigh ? ']' : ')'}`;
  };
  return { ...labelled(name, names ?? Array.from({ length: size }, labelOf)), ticks: [...ticks] };
}

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** NaN unless the text is a plain decimal number: `Number` alone would accept "", "0x1f" and "Infinity". */
export function parseDecimal(text: string): number {
  const trimmed = text.trim();
  return DECIMAL.test(trimmed) ? Number(trimmed) : NaN;
}

/** The states' values, when every state is a number. */
export function numericValues(states: readonly string[]): number[] | undefined {
  const values = states.map(parseDecimal);
  return values.every(Number.isFinite) ? values : undefined;
}

/** The state that a number equals or falls into, or -1. */
export function stateOfNumber({ states, ticks }: Pick<Variable, 'states' | 'ticks'>, value: number): number {
  if (!ticks) {
    const plainest = states.indexOf(String(value));
    return plainest >= 0 ? plainest : states.findIndex((state) => parseDecimal(state) === value);
  }
  return states.findIndex((_, i) => {
    if (value !== ticks[i] && value !== ticks[i + 1]) return value > ticks[i] !== value > ticks[i + 1];
    const { low, holdsLow, holdsHigh } = intervalAt(ticks, i);
    return value === low ? holdsLow : holdsHigh;
  });
}

export function stateIndex(variable: Variable, state: string | number): number {
  const index = typeof state === 'number' ? state : variable.states.indexOf(state);
  if (!Number.isInteger(index) || index < 0 || index >= variable.size) throw unknownState(variable, state);
  return index;
}

export function unknownState({ name, states }: Pick<Variable, 'name' | 'states'>, state: string | number): InputError {
  return new InputError(`${name} has no state "${state}". Its states are ${listOf(states)}.`);
}

/** A state's index for a finding that names one state, else a weight per state. */
export function resolveFinding(variable: Variable, finding: StatedObservation): number | Float64Array {
  if (typeof finding === 'string') return stateIndex(variable, finding);
  if ('equals' in finding) {
    const index = stateOfNumber(variable, finding.equals);
    if (index < 0) throw unknownState(variable, finding.equals);
    return index;
  }
  if ('likelihood' in finding) {
    const weights = Float64Array.from(finding.likelihood);
    if (weights.length !== variable.size || !weights.every((weight) => weight >= 0 && weight < Infinity)) {
      throw new InputError(`${variable.name} needs ${variable.size} likelihoods, each a number of 0 or more.`);
    }
    return weights;
  }
  if ('below' in finding) return rangeWeights(variable, -Infinity, finding.below, false);
  if ('above' in finding) return rangeWeights(variable, finding.above, Infinity, false);
  const [low, high] = finding.between;
  if (low === high && variable.ticks) return resolveFinding(variable, { equals: low });
  return rangeWeights(variable, low, high, true);
}

/** An interval that the range cuts counts by the share inside, as if values were spread evenly over it. */
function rangeWeights(variable: Variable, low: number, high: number, inclusive: boolean): Float64Array {
  if (!(low <= high)) throw new InputError(`The range for ${variable.name} needs two numbers, lowest first.`);
  const { ticks } = variable;
  const holds = (x: number): number => Number(inclusive ? x >= low && x <= high : x > low && x < high);
  if (ticks) {
    return Float64Array.from(variable.states, (_, i) => {
      const { low: start, high: end } = intervalAt(ticks, i);
      // An infinite point lies beyond every finite bound.
      if (start === end) return holds(Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, start)));
      const overlap = Math.min(high, end) - Math.max(low, start);
      if (!(overlap > 0)) return 0;
      if (end - start < Infinity) return overlap / (end - start);
      if (low <= start && high >= end) return 1;
      throw new InputError(`The range for ${variable.name} cuts its endless interval ${variable.states[i]}.`);
    });
  }
  const values = numericValues(variable.states);
  if (!values) throw new InputError(`${variable.name} is not numeric, so it cannot be given a range.`);
  return Float64Array.from(values, holds);
}
