import { MarginalPlan } from '../../engine/inference/marginals.ts';
import { asStep, type Work } from '../../engine/work.ts';
import type { GroundVariable } from '../../grounding/grounding.ts';
import type { Subject } from '../../model/model.ts';
import { isKnown, type ConditionedNetwork } from '../conditioned-network.ts';
import { explainConflict } from '../conflict.ts';
import { exactly } from '../inquiry.ts';
import { NAME } from '../shapes.ts';
import { oneVariable, subjectOf } from '../subjects.ts';
import { perObject } from '../views/beliefs.ts';
import { defineAnalysis, MOST_RANKED } from './analysis.ts';

/** How much each unobserved variable would tell about the target. */
export const information = defineAnalysis(
  {
    run: (target: Subject, inquiry) =>
      exactly(inquiry, function* (conditioned) {
        return { conditioned, bits: yield* mutualInformation(conditioned, oneVariable(conditioned.grounding, target)) };
      }),
    view: ({ conditioned, bits }) => ({
      bits: perObject(conditioned, (variable) => bits.get(variable) ?? NaN),
      ranking: largestFirst([...bits])
        .slice(0, MOST_RANKED.inPage)
        .map(([variable, value]) => ({ subject: subjectOf(conditioned.grounding, variable), bits: value })),
    }),
  },
  {
    key: 'information',
    shape: NAME,
    request: (given, names) => names.subject(given),
    answer: ({ bits }) => Object.fromEntries(largestFirst([...bits]).map(([{ name }, value]) => [name, value])),
    print: (bits) => ({
      title: 'Mutual information, in bits',
      rows: largestFirst(Object.entries(bits))
        .slice(0, MOST_RANKED.inTerminal)
        .map(([name, value]) => `${value.toFixed(6)}  ${name}`),
    }),
    // An object lists keys that are whole numbers first, which would undo the ranking.
    stringify: (bits) =>
      `{${largestFirst(Object.entries(bits))
        .map((entry) => entry.map((part) => JSON.stringify(part)).join(':'))
        .join()}}`,
  },
);

function largestFirst<Key>(entries: [Key, number][]): [Key, number][] {
  return entries.sort(([, a], [, b]) => b - a);
}

/** In bits, from one propagation for each state of the target. */
function* mutualInformation(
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
