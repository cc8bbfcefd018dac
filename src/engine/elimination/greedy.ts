import { IndexedHeap } from '../graph/heap.ts';
import type { Random } from '../random.ts';
import { EliminationGraph, type Hypergraph } from './graph.ts';

export const HEURISTICS = ['weighted-min-fill', 'min-fill', 'min-weight'] as const;
export type Heuristic = (typeof HEURISTICS)[number];

export interface Triangulation {
  /** Cut short when `cells` is Infinity. */
  readonly order: readonly number[];
  /** Each vertex's neighbours when its turn came, in the same order. With the vertex they make a clique. */
  readonly neighbours: readonly (readonly number[])[];
  /** How many of the first steps needed no fill-in. No order does better on those. */
  readonly safeSteps: number;
  /** The cells of all those cliques, or Infinity if the bound was passed. */
  readonly cells: number;
  /** A measure of the time taken that is the same on every machine. */
  readonly effort: number;
  /** Given up so far from the end that no other order will keep within the bound either. */
  readonly isHopeless?: boolean;
}

export interface GreedyOptions {
  readonly heuristic?: Heuristic;
  /** A partial order: a vertex goes only after all those of a lower stage. */
  readonly stages?: readonly number[];
  /** Gives up once the cliques hold more cells. */
  readonly bound?: number;
  /** Disturbs the scores, to find other orders. */
  readonly random?: Random;
}

/** A vertex with more neighbours makes a clique that no memory holds, so its exact score is not worth finding. */
const HOPELESS_DEGREE = 48;
const HOPELESS_SCORE = 1e30;
const HOPELESS_REMAINDER = 200;
/** Past this effort, fill-ins are no longer counted and the smallest clique goes first. Dense graphs would take minutes. */
const mostEffort = (vertices: number): number => 1e7 + 120 * vertices;

/** Always eliminates the vertex that scores lowest (Kjærulff, "Triangulation of graphs", 1990). */
export function eliminateGreedily(problem: Hypergraph, options: GreedyOptions = {}): Triangulation {
  const { heuristic = 'weighted-min-fill', stages, bound = Infinity, random } = options;
  const { sizes } = problem;
  const graph = new EliminationGraph(problem);
  const heap = new IndexedHeap(sizes.length);
  const bias = random && sizes.map(() => 1 + 0.6 * random());
  const order: number[] = [];
  const neighbours: (readonly number[])[] = [];
  const lastTouched = new Array<number>(sizes.length).fill(-1);
  const touched: number[] = [];
  let safeSteps = sizes.length;
  let cells = 0;
  let effort = 0;
  let isHurried = false;
  const hubs = new Set<number>();
  let hubEdges = 0;

  function score(vertex: number): number {
    if (graph.degrees[vertex] > HOPELESS_DEGREE) return HOPELESS_SCORE * graph.degrees[vertex];
    const around = graph.neighbours(vertex);
    let weight = sizes[vertex];
    if (isHurried) {
      for (const neighbour of around) weight *= sizes[neighbour];
      return weight;
    }
    let fill = 0;
    for (let i = 0; i < around.length; i++) {
      const a = around[i];
      weight *= sizes[a];
      for (let j = 0; j < i; j++) {
        if (!graph.joined(a, around[j])) fill += heuristic === 'min-fill' ? 1 : sizes[a] * sizes[around[j]];
      }
    }
    effort += 16 + (around.length * around.length) / 2;
    // Eliminating a vertex that needs no fill-in never makes an order worse. Ties go to the smaller clique.
    const main = (heuristic === 'min-weight' && fill > 0 ? weight : fill) - 1 / (1 + weight);
    return bias && fill > 0 ? main * bias[vertex] : main;
  }

  function touch(vertex: number): void {
    if (lastTouched[vertex] === order.length) return;
    lastTouched[vertex] = order.length;
    touched.push(vertex);
  }

  function fillIn(a: number, b: number): void {
    const few = graph.degrees[a] < graph.degrees[b] ? a : b;
    const many = few === a ? b : a;
    if (!isHurried) {
      for (const other of graph.neighbours(few))
        if (graph.degrees[other] <= HOPELESS_DEGREE && graph.joined(other, many)) touch(other);
      effort += graph.degrees[few];
    }
    if (graph.degrees[few] > HOPELESS_DEGREE && sizes[a] > 1 && sizes[b] > 1) {
      hubs.add(a).add(b);
      hubEdges++;
    }
    graph.join(a, b);
    safeSteps = Math.min(safeSteps, order.length - 1);
  }

  for (const stage of stages ? [...new Set(stages)].sort((a, b) => a - b) : [0]) {
    for (let vertex = 0; vertex < sizes.length; vertex++) {
      if (!stages || stages[vertex] === stage) heap.set(vertex, score(vertex));
    }
    while (heap.size > 0) {
      const vertex = heap.pop();
      const around = graph.neighbours(vertex);
      let weight = sizes[vertex];
      for (const neighbour of around) weight *= sizes[neighbour];
      order.push(vertex);
      neighbours.push(around);
      if ((cells += weight) > bound) {
        // The best of the vertices that wait makes a clique near the bound, and the others will make larger ones.
        const isHopeless = heap.size > HOPELESS_REMAINDER && weight * HOPELESS_REMAINDER > bound;
        return { order, neighbours, safeSteps, cells: Infinity, effort, isHopeless };
      }
      graph.remove(vertex);
      for (let i = 0; i < around.length; i++) {
        touch(around[i]);
        for (let j = 0; j < i; j++) if (!graph.joined(around[i], around[j])) fillIn(around[i], around[j]);
      }
      // A triangulated graph with k edges for each vertex has a clique of over k vertices, so the bound will be passed.
      if (hubEdges > 0 && hubEdges > Math.log2(bound) * hubs.size) {
        const [hub] = hubs;
        neighbours.push(graph.neighbours(hub).filter((other) => hubs.has(other)));
        return { order: [...order, hub], neighbours, safeSteps, cells: Infinity, effort, isHopeless: true };
      }
      if (!isHurried && effort > mostEffort(sizes.length)) {
        isHurried = true;
        for (let other = 0; other < sizes.length; other++) touch(other);
      }
      while (touched.length > 0) {
        const other = touched.pop()!;
        if (heap.has(other)) heap.set(other, score(other));
      }
    }
  }
  return { order, neighbours, safeSteps, cells, effort };
}
