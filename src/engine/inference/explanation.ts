import type { NetworkView } from '../network/view.ts';
import type { PlannedTable } from '../schedule/schedule.ts';
import { MAX_PRODUCT, SUM_PRODUCT } from '../tensor/algebra.ts';
import { cellCount, statesOfCell, unionOf } from '../tensor/strides.ts';
import type { Variable } from '../tensor/variable.ts';
import type { Work } from '../work.ts';
import { improved, triangulate } from './subnetworks.ts';
import { Plan, type PlanOptions } from './plan.ts';
import { ReducedNetwork } from './reduced-network.ts';
import type { Evidence } from './observation.ts';
import type { ReducedVariable } from './reduced-variable.ts';

export interface BestStates {
  readonly states: ReadonlyMap<Variable, number>;
  /** The natural logarithm of P(states, evidence). */
  readonly logProbability: number;
}

/** The most probable states of some variables, with the others summed out. Undefined for impossible evidence. */
export function* mostProbableStates(
  network: NetworkView,
  variables: readonly Variable[],
  evidence: Evidence,
  options: PlanOptions,
): Work<BestStates | undefined> {
  // A maximum over a CPD is not 1, so these variables must not count as barren.
  const changeable = new Set(variables.filter((variable) => !evidence.has(variable)));
  const reduced = new ReducedNetwork(network, { evidence, targets: variables, changeable });
  if (reduced.isImpossible) return undefined;
  const maximised = withDetermined(reduced);
  const plan = new Plan(reduced, options);
  const subnetwork = improved(triangulate(reduced.factors, options.heuristic, (node) => Number(maximised.has(node))));
  const tree = plan.addTree(subnetwork, undefined, (stage) => (stage > 0 ? MAX_PRODUCT : SUM_PRODUCT));
  const steps = tree.nodes
    .filter(({ stage, projectedCount }) => stage > 0 && projectedCount > 0)
    .map(({ left, right, scope }) => ({
      operands: [left!, ...(right ? [right] : [])].map(({ index }) => plan.schedule.store(tree.up[index]!)),
      decided: unionOf(left!.scope, right?.scope ?? []).filter((node) => !scope.includes(node)),
    }));
  plan.close();
  const logProbability = yield* plan.run();
  if (logProbability === -Infinity) return undefined;

  // From the root down, each node settles the variables that it maximised out.
  const chosen = new Map<ReducedVariable, number>();
  const cellOf = ({ axes }: PlannedTable<ReducedVariable>): number =>
    axes.reduce((cell, axis) => cell * axis.size + chosen.get(axis)!, 0);
  for (const { operands, decided } of steps.reverse()) {
    const sizes = decided.map(({ size }) => size);
    const choose = (cell: number): void =>
      statesOfCell(sizes, cell).forEach((position, i) => chosen.set(decided[i], position));
    let best = { cell: 0, score: -Infinity };
    for (let cell = 0, count = cellCount(decided); cell < count; cell++) {
      choose(cell);
      const score = operands.reduce((sum, table) => sum + plan.runner.logAt(table, cellOf(table)), 0);
      if (score > best.score) best = { cell, score };
    }
    choose(best.cell);
  }
  const stateOf = (node: ReducedVariable): number => node.states[chosen.get(node) ?? 0];
  return {
    states: new Map(variables.map((variable) => [variable, stateOf(reduced.nodes.get(variable)!)])),
    logProbability,
  };
}

/** Summing out a function of maximised variables is the same as maximising it, and that leaves the order free. */
function withDetermined({ factors, targets }: ReducedNetwork): Set<ReducedVariable> {
  const maximised = new Set(targets);
  const pending = factors.slice();
  while (pending.length > 0) {
    const node = pending.pop()!;
    const isDetermined =
      node.family.cpd.rule && node.parents.every((parent) => parent.size === 1 || maximised.has(parent));
    if (!isDetermined || maximised.has(node)) continue;
    maximised.add(node);
    for (const child of node.children) pending.push(child);
  }
  return maximised;
}
