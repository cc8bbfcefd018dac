import { IndexedHeap } from '../graph/heap.ts';
import { Block, type BlockShape } from './block.ts';
import type { FactorGraph } from './factor-graph.ts';
import { LARGEST_RULE_TABLE } from './flat-network.ts';

/** Variables tied by a log odds ratio of this much seldom change one at a time. */
export const STRONG = 5;
const CELLS_IN_WHOLE_BUCKET = 1024;

export interface Growth {
  /** Weaker factors are not followed. */
  readonly leastStrength: number;
  /** A bucket may have this many cells, or this multiple of those of the factor that is followed. */
  readonly bucketCells: number;
  readonly factorMultiple: number;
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

  constructor(
    private readonly graph: FactorGraph,
    private readonly factorsOf: (variable: number) => readonly number[],
  ) {}

  has(variable: number): boolean {
    return this.placeOf.has(variable);
  }

  /** Leaves the draft as it was, and gives false, if a bucket would pass both this limit and its own. */
  add(variable: number, limit: number): boolean {
    const { graph, variables, scopes, placeOf } = this;
    if (!graph.isSummable(variable)) return false;
    const neighbours = new Set<number>();
    for (const factor of this.factorsOf(variable))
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

  finish(fields?: BlockShape['fields']): Block {
    const { graph, variables, scopes, factorsOf } = this;
    return new Block(graph, { variables, scopes, factorsOf, fields });
  }
}

/** Grows blocks along the strongest factors first, as Prim's algorithm grows a tree. */
export class BlockGrower {
  constructor(
    readonly graph: FactorGraph,
    private readonly factorsOf = (variable: number): readonly number[] => graph.factorsOf(variable),
    private readonly frontier = new IndexedHeap(graph.strengths.length),
  ) {}

  /** A grower that takes no notice of these factors. */
  without(factors: ReadonlySet<number>): BlockGrower {
    const factorsOf = (variable: number): number[] => this.factorsOf(variable).filter((factor) => !factors.has(factor));
    return new BlockGrower(this.graph, factorsOf, this.frontier);
  }

  grow(seeds: readonly number[], growth: Growth, draft = new BlockDraft(this.graph, this.factorsOf)): BlockDraft {
    const { graph, frontier } = this;
    const { leastStrength, bucketCells, factorMultiple, admits, onRefusal } = growth;
    const [tried, followed] = [new Set(seeds), new Set<number>()];
    const tryAdding = (variable: number, cellsOfFactor: number): void => {
      const limit = Math.max(bucketCells, Math.min(factorMultiple * cellsOfFactor, 2 * LARGEST_RULE_TABLE));
      if (!draft.add(variable, limit)) return onRefusal?.();
      for (const factor of this.factorsOf(variable)) {
        if (graph.strengths[factor] < leastStrength || followed.has(factor)) continue;
        followed.add(factor);
        frontier.set(factor, -graph.strengths[factor]);
      }
    };
    for (const seed of seeds) tryAdding(seed, graph.cellsOver(seeds));
    while (frontier.size > 0) {
      const factor = frontier.pop();
      const members = graph.membersOf(factor);
      for (const member of members) {
        if (tried.has(member)) continue;
        tried.add(member);
        if (admits(member, factor)) tryAdding(member, graph.cellsOver(members));
      }
    }
    return draft;
  }

  /** One block of all these variables, unless that is too wide. */
  growWhole(variables: readonly number[]): BlockDraft | undefined {
    let hasFailed = false;
    const growth: Growth = {
      leastStrength: 0,
      bucketCells: CELLS_IN_WHOLE_BUCKET,
      factorMultiple: 16,
      admits: () => !hasFailed,
      onRefusal: () => (hasFailed = true),
    };
    // Variables with many factors go first, to be eliminated last.
    const degrees = new Map(variables.map((variable) => [variable, this.factorsOf(variable).length]));
    const busiest = variables.toSorted((a, b) => degrees.get(b)! - degrees.get(a)!);
    const draft = this.grow(
      busiest.slice(0, 3).filter((v, rank) => rank === 0 || degrees.get(v)! > 8),
      growth,
    );
    for (const variable of busiest) if (!hasFailed && !draft.has(variable)) this.grow([variable], growth, draft);
    return hasFailed ? undefined : draft;
  }
}
