import type { Hypergraph } from '../elimination/graph.ts';
import { eliminateGreedily, type GreedyOptions, type Heuristic, type Triangulation } from '../elimination/greedy.ts';
import type { StageOf } from '../elimination/join-tree.ts';
import { improveOrder } from '../elimination/search.ts';
import type { ReducedVariable } from './reduced-variable.ts';

/** Factors that are propagated together in one join forest, with an order in which to eliminate their variables. */
export interface TriangulatedSubnetwork {
  /** The variables whose factors it has. */
  readonly factors: readonly ReducedVariable[];
  readonly axes: readonly ReducedVariable[];
  readonly problem: Hypergraph;
  readonly options: GreedyOptions;
  readonly stageOf: StageOf<ReducedVariable> | undefined;
  readonly triangulation: Triangulation;
}

/** Planning gives up at cliques that would take terabytes. */
const MOST_CELLS = 2 ** 44;
/** Planning for one more table takes about as long as propagating this many clique cells. */
const CELLS_PER_FACTOR = 3000;
/** The search for a split ends after it has ordered this many tables in all. */
const MOST_FACTORS_TRIED = 1_000_000;

export function triangulate(
  factors: readonly ReducedVariable[],
  heuristic?: Heuristic,
  stageOf?: StageOf<ReducedVariable>,
): TriangulatedSubnetwork {
  const axes = factors.filter((node) => node.size > 1);
  const vertices = new Array<number>(axes.reduce((most, { index }) => Math.max(most, index + 1), 0));
  const sizes: number[] = [];
  for (const axis of axes) vertices[axis.index] = sizes.push(axis.size) - 1;
  const problem = { sizes, scopes: factors.map(({ scope }) => scope.map(({ index }) => vertices[index])) };
  const stages = stageOf && axes.some((axis) => stageOf(axis) > 0) ? axes.map(stageOf) : undefined;
  const options = { heuristic, stages, bound: MOST_CELLS };
  return { factors, axes, problem, options, stageOf, triangulation: eliminateGreedily(problem, options) };
}

export function improved(subnetwork: TriangulatedSubnetwork): TriangulatedSubnetwork {
  const triangulation = improveOrder(subnetwork.problem, subnetwork.triangulation, subnetwork.options);
  return triangulation === subnetwork.triangulation ? subnetwork : { ...subnetwork, triangulation };
}

const costOf = (subnetwork: TriangulatedSubnetwork): number =>
  subnetwork.triangulation.cells + CELLS_PER_FACTOR * subnetwork.factors.length;
const totalCost = (subnetworks: readonly TriangulatedSubnetwork[]): number =>
  subnetworks.reduce((sum, subnetwork) => sum + costOf(subnetwork), 0);
const isWorthSplitting = (subnetwork: TriangulatedSubnetwork): boolean =>
  subnetwork.triangulation.cells > 4 * CELLS_PER_FACTOR * subnetwork.factors.length;

/**
 * A barren variable matters only to its own descendants, yet in one join tree all of them tie their parents
 * together. When that is costly, this gives a first subnetwork for the evidence alone and others for groups of barren
 * variables, each with just the tables that bear on its group.
 */
export function splitBarren(whole: TriangulatedSubnetwork): TriangulatedSubnetwork[] {
  if (!isWorthSplitting(whole)) return [whole];
  const { heuristic } = whole.options;
  const sinks = whole.axes.filter((node) => node.isBarren && node.children.every((child) => child.size === 1));
  if (sinks.length === 0) return [whole];
  const core = triangulate(
    whole.factors.filter((node) => !node.isBarren),
    heuristic,
    whole.stageOf,
  );
  if (costOf(core) === Infinity) return [core];
  if (3 * costOf(core) > costOf(whole)) return [whole];
  let tried = 0;

  function divide(group: readonly ReducedVariable[], subnetwork: TriangulatedSubnetwork): TriangulatedSubnetwork[] {
    if (group.length === 1 || !isWorthSplitting(subnetwork) || tried > MOST_FACTORS_TRIED) return [subnetwork];
    const pieces: TriangulatedSubnetwork[][] = [];
    for (const half of [group.slice(0, group.length >> 1), group.slice(group.length >> 1)]) {
      const factors = tablesBearingOn(half);
      tried += factors.length;
      pieces.push(divide(half, triangulate(factors, heuristic, whole.stageOf)));
      if (totalCost(pieces.flat()) >= costOf(subnetwork)) return [subnetwork];
    }
    return pieces.flat();
  }

  const subnetworks = [core, ...divide(sinks, whole)];
  return totalCost(subnetworks) < costOf(whole) ? subnetworks : [whole];
}

/** The tables of the targets' ancestors, and those of the evidence's ancestors that are connected to them. */
function tablesBearingOn(targets: readonly ReducedVariable[]): ReducedVariable[] {
  const factors = new Set(targets);
  for (const node of factors) {
    for (const axis of node.scope) factors.add(axis);
    if (node.size > 1) for (const child of node.children) if (!child.isBarren) factors.add(child);
  }
  return [...factors];
}
