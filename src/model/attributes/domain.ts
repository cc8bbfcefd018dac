import { InputError } from '../../engine/error.ts';
import { areTicksOrdered, discretized, labelled } from '../../engine/tensor/variable.ts';
import { LIMITS } from '../limits.ts';

type States = readonly string[];
type BinaryStates = States & { readonly 0: '0'; readonly 1: '1'; readonly length: 2 };

export const BINARY = { type: 'binary', states: ['0', '1'] as BinaryStates } as const;

/** An attribute's states. Intervals with names of their own are enumerated states that keep their ticks. */
export type Domain =
  | { readonly type: 'enumerated'; readonly states: States; readonly ticks?: readonly number[] }
  | { readonly type: 'binary'; readonly states: BinaryStates; readonly ticks?: undefined }
  | { readonly type: 'integer'; readonly states: States; readonly ticks?: undefined }
  | { readonly type: 'discretized'; readonly states: States; readonly ticks: readonly number[] };

/** Named states, or intervals if there are ticks. */
export function domainOf(states: States, ticks?: readonly number[]): Domain {
  if (!ticks) return { type: 'enumerated', states };
  const isUnnamed = discretized('', ticks).states.every((interval, i) => interval === states[i]);
  return { type: isUnnamed ? 'discretized' : 'enumerated', states, ticks };
}

function checkStates(name: string, states: States): void {
  if (states.length > LIMITS.states) throw new InputError(`${name} has more than ${LIMITS.states} states.`);
  if (states.includes('')) throw new InputError(`${name} has a state with no name.`);
  labelled(name, states);
}

/** For states that a file gives. */
export function checkedDomain(name: string, states: States, ticks?: readonly number[]): Domain {
  checkStates(name, states);
  if (ticks) discretized(name, ticks, states);
  return domainOf(states, ticks);
}

export function integerDomain(name: string, lowest: number, highest: number): Domain {
  if (!Number.isInteger(lowest) || !Number.isInteger(highest) || highest < lowest) {
    throw new InputError(`${name} needs two whole numbers, lowest first, as its range.`);
  }
  if (highest - lowest >= LIMITS.states) throw new InputError(`${name} would have more than ${LIMITS.states} states.`);
  return { type: 'integer', states: Array.from({ length: highest - lowest + 1 }, (_, i) => String(lowest + i)) };
}

export function isWholeDomain({ type, states, ticks }: Domain): boolean {
  const fitsTicks = !ticks || (ticks.length === states.length + 1 && areTicksOrdered(ticks));
  return states.length > 0 && [type, ...states].every((text) => typeof text === 'string') && fitsTicks;
}
