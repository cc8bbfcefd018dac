import type { UndirectedGraph } from '../graph/dag.ts';
import type { Variable } from '../tensor/variable.ts';
import { cliqueTreeOf, type CliqueGraph } from './clique-graph.ts';
import { eliminateGreedily, type Heuristic } from './greedy.ts';
import { improveOrder } from './search.ts';

export interface EliminationOptions {
  /** With none, several are tried, and for longer when the order is costly. */
  readonly heuristic?: Heuristic;
  /** A partial order: each group goes after the one before it, and the first after all that are not listed. */
  readonly last?: readonly (readonly Variable[])[];
}

export interface Elimination {
  readonly order: readonly Variable[];
  readonly fillIns: readonly (readonly [Variable, Variable])[];
  readonly cliqueTree: CliqueGraph;
}

export function eliminate(graph: UndirectedGraph<Variable>, { heuristic, last }: EliminationOptions = {}): Elimination {
  const variables = [...graph.keys()];
  const index = new Map(variables.map((variable, i) => [variable, i]));
  const problem = {
    sizes: variables.map(({ size }) => size),
    scopes: variables.flatMap((a, i) => [...graph.get(a)!].map((b) => [i, index.get(b)!])),
  };
  const stages = last && variables.map((variable) => last.findIndex((group) => group.includes(variable)));
  const found = improveOrder(problem, eliminateGreedily(problem, { heuristic, stages }), { heuristic, stages });
  const order = found.order.map((vertex) => variables[vertex]);
  const neighbours = found.neighbours.map((around) => around.map((vertex) => variables[vertex]));
  const fillIns = order.flatMap((a, step) =>
    neighbours[step].filter((b) => !graph.get(a)!.has(b)).map((b) => [a, b] as const),
  );
  return { order, fillIns, cliqueTree: cliqueTreeOf(order, neighbours) };
}
