import type { Hypergraph } from '../elimination/graph.ts';
import { eliminateGreedily, type GreedyOptions, type Heuristic, type Triangulation } from '../elimination/greedy.ts';
import { improveOrder } from '../elimination/search.ts';
import type { Site } from './site.ts';

/** Tables that are propagated together, in one join forest. */
export interface Part {
  /** The sites whose tables take part. */
  readonly members: readonly Site[];
  readonly axes: readonly Site[];
  readonly problem: Hypergraph;
  readonly options: GreedyOptions;
  readonly triangulation: Triangulation;
}

/** Planning gives up at cliques that would take terabytes. */
const MOST_CELLS = 2 ** 44;
/** Planning for one more table takes about as long as propagating this many clique cells. */
const CELLS_PER_MEMBER = 3000;
/** The search for a split ends after it has ordered this many tables in all. */
const MOST_MEMBERS_TRIED = 1_000_000;

export function partOf(members: readonly Site[], heuristic?: Heuristic): Part {
  const axes = members.filter((site) => site.size > 1);
  const sizes: number[] = [];
  for (const axis of axes) axis.vertex = sizes.push(axis.size) - 1;
  const problem = { sizes, scopes: members.map(({ scope }) => scope.map(({ vertex }) => vertex)) };
  const stages = axes.some(({ stage }) => stage > 0) ? axes.map(({ stage }) => stage) : undefined;
  const options = { heuristic, stages, bound: MOST_CELLS };
  return { members, axes, problem, options, triangulation: eliminateGreedily(problem, options) };
}

export function improved(part: Part): Part {
  const triangulation = improveOrder(part.problem, part.triangulation, part.options);
  return triangulation === part.triangulation ? part : { ...part, triangulation };
}

const costOf = (part: Part): number => part.triangulation.cells + CELLS_PER_MEMBER * part.members.length;
const totalCost = (parts: readonly Part[]): number => parts.reduce((sum, part) => sum + costOf(part), 0);
const isWorthSplitting = (part: Part): boolean => part.triangulation.cells > 4 * CELLS_PER_MEMBER * part.members.length;

/**
 * A barren variable matters only to its own descendants, yet in one join tree all of them tie their parents
 * together. When that is costly, this gives a first part for the evidence alone and others for groups of barren
 * variables, each with just the tables that bear on its group.
 */
export function splitBarren(whole: Part): Part[] {
  if (!isWorthSplitting(whole)) return [whole];
  const { heuristic } = whole.options;
  const sinks = whole.axes.filter((site) => site.isBarren && site.children.every((child) => child.size === 1));
  if (sinks.length === 0) return [whole];
  const core = partOf(
    whole.members.filter((site) => !site.isBarren),
    heuristic,
  );
  if (costOf(core) === Infinity) return [core];
  if (3 * costOf(core) > costOf(whole)) return [whole];
  let tried = 0;

  function divide(group: readonly Site[], part: Part): Part[] {
    if (group.length === 1 || !isWorthSplitting(part) || tried > MOST_MEMBERS_TRIED) return [part];
    const pieces: Part[][] = [];
    for (const half of [group.slice(0, group.length >> 1), group.slice(group.length >> 1)]) {
      const members = tablesBearingOn(half);
      tried += members.length;
      pieces.push(divide(half, partOf(members, heuristic)));
      if (totalCost(pieces.flat()) >= costOf(part)) return [part];
    }
    return pieces.flat();
  }

  const parts = [core, ...divide(sinks, whole)];
  return totalCost(parts) < costOf(whole) ? parts : [whole];
}

/** The tables of the targets' ancestors, and those of the evidence's ancestors that are connected to them. */
function tablesBearingOn(targets: readonly Site[]): Site[] {
  const members = new Set(targets);
  for (const site of members) {
    for (const axis of site.scope) members.add(axis);
    if (site.size > 1) for (const child of site.children) if (!child.isBarren) members.add(child);
  }
  return [...members];
}
