import type { NetworkView } from '../network/view.ts';
import type { PlannedTable } from '../schedule/schedule.ts';
import { MAX_PRODUCT, SUM_PRODUCT } from '../tensor/algebra.ts';
import { cellCount, statesOfCell, unionOf } from '../tensor/strides.ts';
import type { Variable } from '../tensor/variable.ts';
import type { Work } from '../work.ts';
import { improved, partOf } from './parts.ts';
import { Plan, type PlanOptions } from './plan.ts';
import { Setting } from './setting.ts';
import type { Evidence, Site } from './site.ts';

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
  const loose = new Set(variables.filter((variable) => !evidence.has(variable)));
  const setting = new Setting(network, { evidence, targets: variables, loose });
  if (setting.isImpossible) return undefined;
  for (const site of setting.members) site.stage = site.isTarget ? 1 : 0;
  includeDetermined(setting.members);
  const plan = new Plan(setting, options);
  const part = improved(partOf(setting.members, options.heuristic));
  const tree = plan.addPart(part, undefined, (stage) => (stage > 0 ? MAX_PRODUCT : SUM_PRODUCT));
  const steps = tree.nodes
    .filter(({ stage, projectedCount }) => stage > 0 && projectedCount > 0)
    .map(({ left, right, scope }) => ({
      operands: [left!, ...(right ? [right] : [])].map(({ index }) => plan.schedule.store(tree.up[index]!)),
      decided: unionOf(left!.scope, right?.scope ?? []).filter((site) => !scope.includes(site)),
    }));
  plan.close();
  const logProbability = yield* plan.run();
  if (logProbability === -Infinity) return undefined;

  // From the root down, each node settles the variables that it maximised out.
  const chosen = new Map<Site, number>();
  const cellOf = ({ axes }: PlannedTable<Site>): number =>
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
  const stateOf = (site: Site): number => site.states[chosen.get(site) ?? 0];
  return {
    states: new Map(variables.map((variable) => [variable, stateOf(setting.sites.get(variable)!)])),
    logProbability,
  };
}

/** Summing out a function of maximised variables is the same as maximising it, and that leaves the order free. */
function includeDetermined(members: readonly Site[]): void {
  const pending = members.slice();
  while (pending.length > 0) {
    const site = pending.pop()!;
    if (site.stage > 0 || !site.family.cpd.rule || site.parents.some(({ stage, size }) => stage === 0 && size > 1))
      continue;
    site.stage = 1;
    for (const child of site.children) pending.push(child);
  }
}
