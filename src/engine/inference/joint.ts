import type { NetworkView } from '../network/view.ts';
import { forEachCell, statesOfCell, strideOf } from '../tensor/strides.ts';
import { Tensor } from '../tensor/tensor.ts';
import type { Variable } from '../tensor/variable.ts';
import type { Work } from '../work.ts';
import { improved, triangulate } from './subnetworks.ts';
import { Plan, type PlanOptions } from './plan.ts';
import { ReducedNetwork } from './reduced-network.ts';
import type { Evidence } from './observation.ts';

/** The joint posterior of a few variables, or undefined when the evidence is impossible. */
export function* jointPosterior(
  network: NetworkView,
  variables: readonly Variable[],
  evidence: Evidence,
  options: PlanOptions,
): Work<Tensor | undefined> {
  const result = new Tensor(variables);
  const reduced = new ReducedNetwork(network, { evidence, targets: variables });
  if (reduced.isImpossible) return undefined;
  const nodes = variables.map((variable) => reduced.nodes.get(variable)!);
  const plan = new Plan(reduced, options);
  plan.addTree(
    improved(triangulate(reduced.factors, options.heuristic, (node) => (nodes.includes(node) ? Infinity : 0))),
  );
  const pieces = plan.roots.filter((root) => root.size > 1);
  const joint =
    pieces.length > 0 ? pieces.reduce((a, b) => plan.schedule.store(plan.schedule.combine(a, b))) : undefined;
  plan.close();
  if ((yield* plan.run()) === -Infinity) return undefined;

  const values = new Float64Array(joint?.size ?? 1).fill(1);
  if (joint) plan.runner.readNormalised(joint, values, 0);
  if (Number.isNaN(values[0])) return undefined;
  const sizes = nodes.map(({ size }) => size);
  forEachCell(nodes, joint?.axes ?? [], [], (cell, source) => {
    const target = statesOfCell(sizes, cell).reduce(
      (sum, position, i) => sum + nodes[i].states[position] * strideOf(variables, variables[i]),
      0,
    );
    result.values[target] = values[source];
  });
  return result;
}
