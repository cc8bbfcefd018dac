import { Fragment } from '../network/fragment.ts';
import type { NetworkView } from '../network/view.ts';
import type { Variable } from '../tensor/variable.ts';
import { writeFactor } from './factor-cells.ts';
import { pruneImpossibleStates } from './pruning.ts';
import { weightOf, type Evidence } from './observation.ts';
import { reducedVariablesOf, type ReducedVariable } from './reduced-variable.ts';

export interface Request {
  readonly evidence: Evidence;
  /** All but the helpers by default. With a list, whatever is no ancestor of a target or a finding is left out. */
  readonly targets?: readonly Variable[];
  /** Variables whose findings may come, go or change without a new plan, at the price of not being sliced out. */
  readonly changeable?: ReadonlySet<Variable> | 'all';
  /** Keeps the states that only zeros in tables rule out, so that the plan holds for any numbers in them. */
  readonly keepsZeros?: boolean;
}

export const isChangeable = (variable: Variable, changeable: Request['changeable']): boolean =>
  changeable === 'all' || changeable?.has(variable) === true;

/** The part of a network that a request involves, cut down by its evidence. */
export class ReducedNetwork {
  readonly nodes: ReadonlyMap<Variable, ReducedVariable>;
  /** The variables whose factors have an axis left. */
  readonly factors: ReducedVariable[] = [];
  readonly targets: readonly ReducedVariable[];
  /** Whether the zeros alone already show that the evidence is impossible. */
  readonly isImpossible: boolean;
  /** The variables with one state left, other than barren ones. */
  private readonly pinned: ReducedVariable[] = [];

  constructor(network: NetworkView, { evidence, targets, changeable, keepsZeros }: Request) {
    const listed = changeable === 'all' || !changeable ? [] : changeable;
    const relevant = targets && new Fragment(network).installWithAncestors([...targets, ...evidence.keys(), ...listed]);
    this.nodes = reducedVariablesOf(relevant ?? network);
    const nodes = [...this.nodes.values()];
    const informed =
      changeable === 'all' ? nodes.slice() : Array.from(listed, (variable) => this.nodeOf(network, variable));
    let isImpossible = false;
    for (const [variable, finding] of evidence) {
      const node = this.nodeOf(network, variable);
      node.finding = finding;
      informed.push(node);
      if (isChangeable(variable, changeable)) continue;
      node.restrict(typeof finding === 'number' ? [finding] : node.states.filter((state) => finding[state] > 0));
      isImpossible ||= node.size === 0;
    }
    while (informed.length > 0) {
      const node = informed.pop()!;
      if (!node.isBarren) continue;
      node.isBarren = false;
      for (const parent of node.parents) informed.push(parent);
    }
    this.isImpossible = isImpossible || !pruneImpossibleStates(nodes, keepsZeros);
    this.targets = targets
      ? [...new Set(targets)].map((variable) => this.nodes.get(variable)!)
      : nodes.filter(({ family }) => !family.isHelper);
    for (const node of nodes) {
      if (node.size === 1 && node.isBarren) continue;
      const scope = node.parents.filter((parent) => parent.size > 1);
      if (node.size > 1) scope.push(node);
      else this.pinned.push(node);
      node.scope = scope;
      if (scope.length > 0) this.factors.push(node);
    }
  }

  /** The logarithm of all that slicing reduced to single numbers. */
  logConstant(): number {
    let total = 0;
    for (const node of this.pinned) {
      if (node.finding !== undefined) total += Math.log(weightOf(node.finding, node.states[0]));
      if (node.scope.length > 0) continue;
      writeFactor(node, false, oneCell, 0);
      total += Math.log(oneCell[0]);
    }
    return total;
  }

  private nodeOf(network: NetworkView, variable: Variable): ReducedVariable {
    return this.nodes.get(variable) ?? this.nodes.get(network.variable(variable))!;
  }
}

const oneCell = new Float64Array(1);
