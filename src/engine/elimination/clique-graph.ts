import { closure } from '../graph/dag.ts';
import type { Variable } from '../tensor/variable.ts';

/** Cliques of variables, known by their positions, with edges between them. */
export class CliqueGraph {
  private readonly adjacent: number[][];

  constructor(
    readonly cliques: readonly (readonly Variable[])[],
    readonly edges: readonly (readonly [number, number])[],
  ) {
    this.adjacent = cliques.map(() => []);
    for (const [a, b] of edges) {
      this.adjacent[a].push(b);
      this.adjacent[b].push(a);
    }
  }

  separator(a: number, b: number): Variable[] {
    return this.cliques[a].filter((variable) => this.cliques[b].includes(variable));
  }

  /** The first clique that holds all these variables. */
  cliqueOf(...variables: Variable[]): number | undefined {
    const index = this.cliques.findIndex((clique) => variables.every((variable) => clique.includes(variable)));
    return index < 0 ? undefined : index;
  }

  /** A shortest path, with both its ends. */
  path(from: number, to: number): number[] | undefined {
    const towardsEnd = new Map([[to, to]]);
    for (const clique of towardsEnd.keys()) {
      for (const next of this.adjacent[clique]) if (!towardsEnd.has(next)) towardsEnd.set(next, clique);
    }
    if (!towardsEnd.has(from)) return undefined;
    const path = [from];
    for (let clique = from; clique !== to;) path.push((clique = towardsEnd.get(clique)!));
    return path;
  }

  /** Whether the cliques that hold any one variable are connected through cliques that hold it too. */
  hasRunningIntersection(): boolean {
    const holders = new Map<Variable, Set<number>>();
    this.cliques.forEach((clique, index) => {
      for (const variable of clique) holders.set(variable, (holders.get(variable) ?? new Set<number>()).add(index));
    });
    return [...holders.values()].every((group) => {
      const [start] = group;
      return closure([start], (clique) => this.adjacent[clique].filter((next) => group.has(next))).size === group.size;
    });
  }

  /** A forest with the running-intersection property. */
  isJoinTree(): boolean {
    const seen = new Set<number>();
    let trees = 0;
    this.cliques.forEach((_, start) => {
      if (seen.has(start)) return;
      trees++;
      for (const clique of closure([start], (index) => this.adjacent[index])) seen.add(clique);
    });
    return this.edges.length === this.cliques.length - trees && this.hasRunningIntersection();
  }

  toDot(): string {
    const label = (variables: readonly Variable[]): string => quoteDot(variables.map(({ name }) => name).join(', '));
    const nodes = this.cliques.map((clique, index) => `  ${index} [label=${label(clique)}];\n`);
    const edges = this.edges.map(([a, b]) => `  ${a} -- ${b} [label=${label(this.separator(a, b))}];\n`);
    return `graph cliques {\n${nodes.join('')}${edges.join('')}}\n`;
  }
}

export function quoteDot(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&').replace(/\r\n?|\n/g, '\\n')}"`;
}

/** The tree of maximal cliques that an elimination order makes. `neighbours` are those of each step's variable. */
export function cliqueTreeOf(order: readonly Variable[], neighbours: readonly (readonly Variable[])[]): CliqueGraph {
  const stepOf = new Map(order.map((variable, step) => [variable, step]));
  const cliques: Variable[][] = [];
  const edges: [number, number][] = [];
  const cliqueOfStep = order.map(() => -1);
  // Going backwards, a step's neighbours all lie in the clique of whichever of them goes first.
  for (let step = order.length - 1; step >= 0; step--) {
    const around = neighbours[step];
    const above = cliqueOfStep[Math.min(...around.map((variable) => stepOf.get(variable)!))];
    if (around.length > 0 && cliques[above].length === around.length) {
      cliques[(cliqueOfStep[step] = above)].push(order[step]);
    } else {
      cliqueOfStep[step] = cliques.push([...around, order[step]]) - 1;
      if (around.length > 0) edges.push([above, cliqueOfStep[step]]);
    }
  }
  return new CliqueGraph(cliques, edges);
}
