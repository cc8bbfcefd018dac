import { IndexedHeap } from '../graph/heap.ts';
import { Block } from './block.ts';
import type { FactorGraph } from './factor-graph.ts';
import { LARGEST_RULE_TABLE } from './flat-network.ts';

/** Variables tied by a log odds ratio of this much seldom change one at a time. */
export const STRONG = 5;

export interface Growth {
  /** Weaker factors are not followed. */
  readonly leastStrength: number;
  /** A bucket may have this many cells, or a few times those of the factor that is followed. */
  readonly bucketCells: number;
  /** Asked once for each variable that a factor leads to. */
  readonly admits: (variable: number, factor: number) => boolean;
  /** Told of a variable that would make a bucket too large. */
  readonly onRefusal?: () => void;
}

/** A block in the making. A variable that joins is eliminated before those that are there, so its cost is known at once. */
export class BlockDraft {
  readonly variables: number[] = [];
  cells = 0;
  private readonly placeOf = new Map<number, number>();
  private readonly scopes: number[][] = [];
  private readonly limits: number[] = [];

  constructor(private readonly graph: FactorGraph) {}

  has(variable: number): boolean {
    return this.placeOf.has(variable);
  }

  /** Leaves the draft as it was, and gives false, if a bucket would pass both this limit and its own. */
  add(variable: number, limit: number): boolean {
    const { graph, variables, scopes, placeOf } = this;
    if (!graph.isSummable(variable)) return false;
    const neighbours = new Set<number>();
    for (const factor of graph.factorsOf(variable))
      for (const member of graph.membersOf(factor)) if (placeOf.has(member)) neighbours.add(placeOf.get(member)!);
    const cellsOf = (owner: number, scope: readonly number[]): number =>
      graph.cellsOver([owner, ...scope.map((place) => variables[place])]);
    const own = [...neighbours].sort((a, b) => a - b);
    let added = cellsOf(variable, own);
    if (added > Math.max(limit, graph.flat.sizes[variable])) return false;

    // A bucket's message goes to the latest variable of its scope, which must take on the others.
    const widened = new Map<number, number[]>();
    for (let scope = own; scope.length > 1;) {
      const next = scope.at(-1)!;
      scope = [...new Set([...scope.slice(0, -1), ...scopes[next]])].sort((a, b) => a - b);
      if (scope.length === scopes[next].length) break;
      const cells = cellsOf(variables[next], scope);
      if (cells > Math.max(limit, this.limits[next])) return false;
      added += cells - cellsOf(variables[next], scopes[next]);
      widened.set(next, scope);
    }
    for (const [place, scope] of widened) scopes[place] = scope;
    placeOf.set(variable, variables.push(variable) - 1);
    scopes.push(own);
    this.limits.push(limit);
    this.cells += added;
    return true;
  }

  finish(): Block {
    return new Block(this.graph, this.variables, this.scopes);
  }
}

/** Grows blocks along the strongest factors first, as Prim's algorithm grows a tree. */
export class BlockGrower {
  private readonly frontier: IndexedHeap;

  constructor(readonly graph: FactorGraph) {
    this.frontier = new IndexedHeap(graph.strengths.length);
  }

  grow(seeds: readonly number[], { leastStrength, bucketCells, admits, onRefusal }: Growth): BlockDraft {
    const { graph, frontier } = this;
    const draft = new BlockDraft(graph);
    const [tried, followed] = [new Set<number>(), new Set<number>()];
    const tryAdding = (variable: number, limit: number): void => {
      if (!draft.add(variable, Math.max(bucketCells, Math.min(limit, 2 * LARGEST_RULE_TABLE)))) return onRefusal?.();
      for (const factor of graph.factorsOf(variable)) {
        if (graph.strengths[factor] < leastStrength || followed.has(factor)) continue;
        followed.add(factor);
        frontier.set(factor, -graph.strengths[factor]);
      }
    };
    for (const seed of seeds) tried.add(seed);
    for (const seed of seeds) tryAdding(seed, graph.cellsOver(seeds));
    while (frontier.size > 0) {
      const factor = frontier.pop();
      const members = graph.membersOf(factor);
      for (const member of members) {
        if (tried.has(member)) continue;
        tried.add(member);
        if (admits(member, factor)) tryAdding(member, 4 * graph.cellsOver(members));
      }
    }
    return draft;
  }
}
