import type { NetworkView } from '../network/view.ts';
import { forEachCell, statesOfCell, strideOf } from '../tensor/strides.ts';
import { Tensor } from '../tensor/tensor.ts';
import type { Variable } from '../tensor/variable.ts';
import type { Work } from '../work.ts';
import { improved, partOf } from './parts.ts';
import { Plan, type PlanOptions } from './plan.ts';
import { Setting } from './setting.ts';
import type { Evidence } from './site.ts';

/** The joint posterior of a few variables, or undefined when the evidence is impossible. */
export function* jointPosterior(
  network: NetworkView,
  variables: readonly Variable[],
  evidence: Evidence,
  options: PlanOptions,
): Work<Tensor | undefined> {
  const result = new Tensor(variables);
  const setting = new Setting(network, { evidence, targets: variables });
  if (setting.isImpossible) return undefined;
  const sites = variables.map((variable) => setting.sites.get(variable)!);
  for (const site of sites) site.stage = Infinity;
  const plan = new Plan(setting, options);
  plan.addPart(improved(partOf(setting.members, options.heuristic)));
  const pieces = plan.roots.filter((root) => root.size > 1);
  const joint =
    pieces.length > 0 ? pieces.reduce((a, b) => plan.schedule.store(plan.schedule.combine(a, b))) : undefined;
  plan.close();
  if ((yield* plan.run()) === -Infinity) return undefined;

  const values = new Float64Array(joint?.size ?? 1).fill(1);
  if (joint) plan.runner.readNormalised(joint, values, 0);
  if (Number.isNaN(values[0])) return undefined;
  const sizes = sites.map(({ size }) => size);
  forEachCell(sites, joint?.axes ?? [], [], (cell, source) => {
    const target = statesOfCell(sizes, cell).reduce(
      (sum, position, i) => sum + sites[i].states[position] * strideOf(variables, variables[i]),
      0,
    );
    result.values[target] = values[source];
  });
  return result;
}
