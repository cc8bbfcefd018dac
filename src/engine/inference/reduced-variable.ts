import { InputError } from '../error.ts';
import type { Family, NetworkView } from '../network/view.ts';
import type { Variable } from '../tensor/variable.ts';
import type { Observation } from './observation.ts';

const allStates: number[][] = [];

function statesUpTo(size: number): readonly number[] {
  const list = (): number[] => Array.from({ length: size }, (_, state) => state);
  return size > 256 ? list() : (allStates[size] ??= list());
}

/** A variable cut down to the states that the evidence leaves possible. It is an axis, and owns one factor: its CPD. */
export class ReducedVariable {
  parents: readonly ReducedVariable[] = [];
  readonly children: ReducedVariable[] = [];
  /** With one left, the variable is sliced out of every factor. */
  states: readonly number[];
  size: number;
  finding: Observation | undefined = undefined;
  /** Neither it nor any descendant can have a finding, so its CPD sums to 1 and that sum is never computed. */
  isBarren = true;
  /** The axes of its factor. */
  scope: readonly ReducedVariable[] = [];

  /** Whoever plans with it keeps their notes in arrays of their own, under `index`. */
  constructor(
    readonly index: number,
    public family: Family,
  ) {
    this.size = family.variable.size;
    this.states = statesUpTo(this.size);
  }

  restrict(states: readonly number[]): void {
    this.states = states;
    this.size = states.length;
  }
}

export function reducedVariablesOf(network: NetworkView): Map<Variable, ReducedVariable> {
  const nodes = new Map<Variable, ReducedVariable>();
  for (const variable of network.nodes())
    nodes.set(variable, new ReducedVariable(nodes.size, network.family(variable)));
  for (const node of nodes.values()) {
    const parents: ReducedVariable[] = [];
    for (const variable of node.family.parents) {
      const parent = nodes.get(variable);
      if (!parent) throw new InputError(`${node.family.variable.name} lacks its parent ${variable.name}.`);
      parent.children.push(node);
      parents.push(parent);
    }
    node.parents = parents;
  }
  return nodes;
}
