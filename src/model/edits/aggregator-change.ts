import { numericValues } from '../../engine/tensor/variable.ts';
import type { Aggregator, Dependency } from '../model.ts';
import { hasParentStates } from '../schema.ts';

/** The old states that a new one stands for, each with its weight. Empty for a state that is wholly new. */
export type Sources = ReadonlyMap<number, number>;

/** Parent objects of which `count` are in `state`, and the rest in `other`. */
interface Crowd {
  readonly size: number;
  readonly count: number;
  readonly state: number;
  readonly other: number;
}

/** These keep the work small under a high cap or many states. */
const MOST_SIZES = 32;
const MOST_OTHERS = 64;

/**
 * How the states of a dependency's column correspond under two aggregators, found by putting the same small crowds of
 * parent objects to both. Without a count one parent is enough, which keeps the rows of single states as they are.
 */
export function sourcesAcross(old: Dependency, now: Dependency, states: readonly string[], size: number): Sources[] {
  const values = numericValues(states) ?? [...states.keys()];
  const sources = Array.from({ length: size }, () => new Map<number, number>());
  const note = (to: number | undefined, from: number | undefined): void => {
    if (to !== undefined && from !== undefined) sources[to]?.set(from, (sources[to].get(from) ?? 0) + 1);
  };
  for (const crowd of crowds([old.aggregator, now.aggregator], values))
    note(resultOf(now.aggregator, crowd, values), resultOf(old.aggregator, crowd, values));
  if (hasParentStates(old.aggregator) || hasParentStates(now.aggregator))
    note(resultOfNone(now, states.length), resultOfNone(old, states.length));
  // A sum of positive values is 0 only over no objects.
  if (sources[0].size === 0) note(resultOfNone(now, states.length), resultOfNone(old, states.length));
  return sources;
}

function* crowds(aggregators: readonly (Aggregator | null)[], values: readonly number[]): Iterable<Crowd> {
  for (const state of values.keys()) yield { size: 1, count: 1, state, other: state };
  const counting = aggregators.filter((aggregator) => aggregator?.cap !== undefined) as Aggregator[];
  if (counting.length === 0) return;
  const largest = Math.max(...counting.map(({ cap }) => cap!)) + 1;
  const sizes = Array.from({ length: Math.min(largest - 2, MOST_SIZES) }, (_, i) => i + 2).concat(largest);
  const anchors = new Set(counting.map(({ state }) => state ?? values.indexOf(Math.min(...values))));
  for (const state of anchors) {
    const others = [...values.keys()].filter((other) => other !== state).slice(0, MOST_OTHERS);
    for (const other of others.length > 0 ? others : [state])
      for (const size of sizes) for (let count = 0; count <= size; count++) yield { size, count, state, other };
  }
}

function resultOf(aggregator: Aggregator | null, crowd: Crowd, values: readonly number[]): number {
  const { size, count, state, other } = crowd;
  const countOf = (sought?: number): number => (sought === state ? count : 0) + (sought === other ? size - count : 0);
  const total = count * values[state] + (size - count) * values[other];
  const present = [state, other].filter((candidate) => countOf(candidate) > 0).sort((a, b) => values[a] - values[b]);
  const [lowest, highest] = [present[0], present.at(-1)!];
  const distance = (candidate: number): number => Math.abs(values[candidate] * size - total);
  switch (aggregator?.kind) {
    case 'EXISTS':
      return Number(countOf(aggregator.state) > 0);
    case 'FORALL':
      return Number(countOf(aggregator.state) === size);
    case 'COUNT':
      return Math.min(aggregator.cap!, countOf(aggregator.state));
    case 'SUM':
      return Math.max(0, Math.min(aggregator.cap!, Math.round(total)));
    case 'MIN':
      return lowest;
    case 'MAX':
      return highest;
    case 'AVG':
      return lowest === highest
        ? lowest
        : values.reduce((best, _, i) => (distance(i) < distance(best) ? i : best), highest);
    default:
      return 2 * countOf(lowest) >= size ? lowest : highest;
  }
}

function resultOfNone({ aggregator, isOptional }: Dependency, stateCount: number): number | undefined {
  if (hasParentStates(aggregator)) return isOptional ? stateCount : undefined;
  return Number(aggregator!.kind === 'FORALL');
}
