import { MarginalPlan } from '../../engine/inference/marginals.ts';
import { asStep, type Work } from '../../engine/work.ts';
import type { GroundVariable } from '../../grounding/grounding.ts';
import { explainConflict, isKnown, type ConditionedNetwork } from '../conditioned-network.ts';

/** The mutual information, in bits, of the target with each unobserved variable: one propagation per target state. */
export function* information(
  conditioned: ConditionedNetwork,
  target: GroundVariable,
): Work<Map<GroundVariable, number>> {
  const { view, evidence, options } = conditioned;
  const plan = new MarginalPlan(view, { evidence, changeable: new Set([target]) }, options);
  const overall = yield* asStep(plan.marginals(), 0, target.size + 1);
  if (overall.logEvidence === -Infinity) throw yield* explainConflict(conditioned);
  const bits = new Map(
    conditioned.variables
      .filter((other) => other !== target && !isKnown(conditioned, other))
      .map((other) => [other, 0]),
  );
  for (const [state, chance] of overall.of(target)!.entries()) {
    if (chance === 0) continue;
    plan.followEvidence(new Map(evidence).set(target, state));
    const given = yield* asStep(plan.marginals(), state + 1, target.size + 1);
    for (const [other, soFar] of bits) {
      const prior = overall.of(other)!;
      const divergence = given
        .of(other)!
        .reduce((sum, p, i) => (p > 0 && prior[i] > 0 ? sum + p * Math.log2(p / prior[i]) : sum), 0);
      bits.set(other, soFar + chance * Math.max(0, divergence));
    }
  }
  return bits;
}
