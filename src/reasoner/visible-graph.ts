import { closure, type Dag } from '../engine/graph/dag.ts';
import { dConnected, markovBlanket } from '../engine/graph/separation.ts';
import type { NetworkView } from '../engine/network/view.ts';
import type { Variable } from '../engine/tensor/variable.ts';
import { isGround, type GroundVariable } from '../grounding/grounding.ts';
import { isKnown, type ConditionedNetwork } from './conditioned-network.ts';

/** The ground variables that feed a variable, directly or through helpers. */
function groundParents(view: NetworkView, variable: Variable): GroundVariable[] {
  return [...closure(view.parents(variable), (node) => (isGround(node) ? [] : view.parents(node)))].filter(isGround);
}

/** The network as the modeller knows it: no helpers, but each object's link count as a child of its links. */
export function visibleGraph({ view, variables, constraints }: ConditionedNetwork): Dag<Variable> {
  const parents = new Map(
    [...variables, ...constraints.keys()].map((variable) => [variable, groundParents(view, variable)]),
  );
  return { nodes: () => parents.keys(), parents: (variable) => parents.get(variable)! };
}

export function neighbourhoodOf(
  conditioned: ConditionedNetwork,
  variable: GroundVariable,
): { blanket: Set<Variable>; connected: Set<Variable> } {
  const graph = visibleGraph(conditioned);
  const nodes = [...graph.nodes()];
  const given = new Set(nodes.filter((node) => node !== variable && isKnown(conditioned, node)));
  const softlyGiven = new Set(nodes.filter((node) => typeof conditioned.evidence.get(node) === 'object'));
  return { blanket: markovBlanket(graph, variable), connected: dConnected(graph, [variable], given, softlyGiven) };
}
