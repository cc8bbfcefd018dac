import { scaleOf, type Probe } from '../aggregators/kind.ts';
import { overNoObjects, resultOf } from '../aggregators/kinds.ts';
import type { Sources } from '../cpds/remapping.ts';
import type { Aggregator, Dependency } from '../model.ts';
import { hasParentStates } from '../schema.ts';

/** These keep the work small under a high cap or many states. */
const MOST_SIZES = 32;
const MOST_OTHERS = 64;

/**
 * How the states of a dependency's column correspond under two aggregators, found by putting the same small crowds of
 * parent objects to both. Without a count one parent is enough, which keeps the rows of single states as they are.
 */
export function sourcesAcross(old: Dependency, now: Dependency, states: readonly string[], size: number): Sources[] {
  const scale = scaleOf(states);
  const sources = Array.from({ length: size }, () => new Map<number, number>());
  const note = (to: number | undefined, from: number | undefined): void => {
    if (to !== undefined && from !== undefined) sources[to]?.set(from, (sources[to].get(from) ?? 0) + 1);
  };
  for (const probe of probes([old.aggregator, now.aggregator], scale.values))
    note(resultOf(now.aggregator, probe, scale), resultOf(old.aggregator, probe, scale));
  if (hasParentStates(old.aggregator) || hasParentStates(now.aggregator))
    note(resultOfNone(now, states.length), resultOfNone(old, states.length));
  // A sum of positive values is 0 only over no objects.
  if (sources[0].size === 0) note(resultOfNone(now, states.length), resultOfNone(old, states.length));
  return sources;
}

function* probes(aggregators: readonly (Aggregator | null)[], values: readonly number[]): Iterable<Probe> {
  for (const state of values.keys()) yield probeOf(values, 1, 1, state, state);
  const counting = aggregators.filter((aggregator) => aggregator?.cap !== undefined) as Aggregator[];
  if (counting.length === 0) return;
  const largest = Math.max(...counting.map(({ cap }) => cap!)) + 1;
  const sizes = Array.from({ length: Math.min(largest - 2, MOST_SIZES) }, (_, i) => i + 2).concat(largest);
  const anchors = new Set(counting.map(({ state }) => state ?? values.indexOf(Math.min(...values))));
  for (const state of anchors) {
    const others = [...values.keys()].filter((other) => other !== state).slice(0, MOST_OTHERS);
    for (const other of others.length > 0 ? others : [state])
      for (const size of sizes)
        for (let count = 0; count <= size; count++) yield probeOf(values, size, count, state, other);
  }
}

/** `size` parent objects, of which `count` are in `state` and the rest in `other`. */
function probeOf(values: readonly number[], size: number, count: number, state: number, other: number): Probe {
  const countOf = (sought: number): number => (sought === state ? count : 0) + (sought === other ? size - count : 0);
  const present = [state, other].filter((candidate) => countOf(candidate) > 0).sort((a, b) => values[a] - values[b]);
  const total = count * values[state] + (size - count) * values[other];
  return { size, total, lowest: present[0], highest: present.at(-1)!, countOf };
}

const resultOfNone = ({ aggregator, isOptional }: Dependency, stateCount: number): number | undefined =>
  overNoObjects(aggregator) ?? (isOptional ? stateCount : undefined);
