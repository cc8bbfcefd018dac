import { seededRandom } from '../random.ts';
import type { Hypergraph } from './graph.ts';
import { eliminateGreedily, HEURISTICS, type GreedyOptions, type Triangulation } from './greedy.ts';

/** A unit of ordering effort takes about as long as this many clique cells take to propagate. */
const CELLS_PER_EFFORT = 5;
/** The share of the expected propagation time that may go into looking for a cheaper order. */
const SEARCH_SHARE = 0.2;
const MOST_EFFORT = 6e7;
/** While every order passes the bound, one that only just keeps within it would not be run either. */
const PAST_BOUND = { mostEffort: 1e7, mostTrials: 24 };
const MOST_TRIALS = 200;

/**
 * Improves on a first greedy order for as long as that is likely to pay. Effort is counted, not timed, so every
 * machine finds the same order. Each trial keeps the cheap beginning of the best order and redoes the costly rest.
 */
export function improveOrder(problem: Hypergraph, first: Triangulation, options: GreedyOptions = {}): Triangulation {
  const affordable = (best: Triangulation): number =>
    best.cells === Infinity
      ? PAST_BOUND.mostEffort
      : Math.min(MOST_EFFORT, (SEARCH_SHARE * best.cells) / CELLS_PER_EFFORT);
  // Another order may save a factor of thousands, but not the billions that so dense a graph needs.
  if (first.isHopeless) return first;
  if (options.heuristic || first.safeSteps >= first.order.length || first.effort > 2 * affordable(first)) return first;
  const random = seededRandom(1);
  const { safeSteps } = first;
  let best = first;
  for (let trial = 1, spent = 0; trial <= MOST_TRIALS && spent < affordable(best); trial++) {
    if (best.cells === Infinity && trial > PAST_BOUND.mostTrials) break;
    const plain = trial < HEURISTICS.length;
    const kept =
      plain || trial % 4 === 0 ? safeSteps : safeSteps + Math.floor(random() * (best.order.length - safeSteps));
    const heuristic = HEURISTICS[trial % HEURISTICS.length];
    const candidate = redoFrom(problem, best, kept, { ...options, heuristic, random: plain ? undefined : random });
    spent += candidate.effort;
    if (candidate.cells < best.cells) best = candidate;
  }
  return best;
}

/** Keeps the first `kept` steps of an order, and orders the graph that they leave afresh. */
function redoFrom(
  { sizes, scopes }: Hypergraph,
  base: Triangulation,
  kept: number,
  options: GreedyOptions,
): Triangulation {
  const local = sizes.map(() => 0);
  let keptCells = 0;
  for (let step = 0; step < kept; step++) {
    local[base.order[step]] = -1;
    keptCells += base.neighbours[step].reduce((cells, vertex) => cells * sizes[vertex], sizes[base.order[step]]);
  }
  const rest: number[] = [];
  for (let vertex = 0; vertex < sizes.length; vertex++) if (local[vertex] === 0) local[vertex] = rest.push(vertex) - 1;
  const remaining: number[][] = [];
  for (const scope of [...scopes, ...base.neighbours.slice(0, kept)]) {
    if (scope.length > 1 && scope.every((vertex) => local[vertex] >= 0))
      remaining.push(scope.map((vertex) => local[vertex]));
  }
  const tail = eliminateGreedily(
    { sizes: rest.map((vertex) => sizes[vertex]), scopes: remaining },
    {
      ...options,
      stages: options.stages && rest.map((vertex) => options.stages![vertex]),
      bound: Math.min(base.cells, options.bound ?? Infinity) - keptCells,
    },
  );
  const effort = tail.effort + 8 * scopes.length;
  if (tail.cells === Infinity) return { ...base, cells: Infinity, effort };
  const global = (vertices: readonly number[]): number[] => vertices.map((vertex) => rest[vertex]);
  return {
    order: [...base.order.slice(0, kept), ...global(tail.order)],
    neighbours: [...base.neighbours.slice(0, kept), ...tail.neighbours.map(global)],
    safeSteps: base.safeSteps,
    cells: keptCells + tail.cells,
    effort,
  };
}
