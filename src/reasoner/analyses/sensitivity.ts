import { GradientPlan } from '../../engine/inference/gradient.ts';
import { weightOf } from '../../engine/inference/observation.ts';
import { asStep, type Work } from '../../engine/work.ts';
import type { GroundVariable } from '../../grounding/grounding.ts';
import type { Id } from '../../model/model.ts';
import { isProbabilistic } from '../../model/schema.ts';
import { explainConflict, type ConditionedNetwork } from '../conditioned-network.ts';

export interface Sensitivity {
  readonly posterior: number;
  /** By attribute, laid out as its table: each number, and the posterior's derivative by it. Noisy-MAX has no entry. */
  readonly tables: ReadonlyMap<Id, { readonly values: Float64Array; readonly derivatives: Float64Array }>;
}

/**
 * How P(target = state) moves with every CPD number, from two propagations. The second doubles the weight of that
 * state, which turns the evidence's probability Z into Z(1 + p) and, unlike observing it, also works when p is 0.
 */
export function* sensitivity(
  conditioned: ConditionedNetwork,
  target: GroundVariable,
  state: number,
): Work<Sensitivity> {
  const { view, evidence, options, grounding } = conditioned;
  const plan = new GradientPlan(view, evidence, new Set([target]), options);
  const plain = yield* asStep(plan.gradient(), 0, 2);
  if (plain.logEvidence === -Infinity) throw yield* explainConflict(conditioned);
  plan.observe(
    target,
    Float64Array.from(target.states, (_, i) => weightOf(evidence.get(target), i) * (i === state ? 2 : 1)),
  );
  const doubled = yield* asStep(plan.gradient(), 1, 2);
  const posterior = Math.expm1(doubled.logEvidence - plain.logEvidence);

  const tables = new Map<Id, { values: Float64Array; derivatives: Float64Array }>();
  for (const attribute of grounding.schema.attributes.filter(isProbabilistic)) {
    const cpd = grounding.cpdOf(attribute);
    const values = cpd.table!;
    if (
      attribute.cpd?.kind === 'noisyMax' ||
      values.length !== grounding.schema.rowCount(attribute.id) * attribute.states.length
    )
      continue;
    const [before, after] = [plain.byCpd.get(cpd), doubled.byCpd.get(cpd)];
    const free = values.map((_, cell) => (before && after ? (1 + posterior) * (after[cell] - before[cell]) : 0));
    tables.set(attribute.id, { values, derivatives: keepingRowSums(values, free, attribute.states.length) });
  }
  return { posterior, tables };
}

/** The rest of a row gives way in proportion, or evenly where it is all zeros. */
function keepingRowSums(values: Float64Array, free: Float64Array, width: number): Float64Array {
  return free.map((own, cell) => {
    const start = cell - (cell % width);
    let [rest, weighted, plain] = [0, 0, 0];
    for (let other = start; other < start + width; other++) {
      if (other === cell) continue;
      rest += values[other];
      weighted += values[other] * free[other];
      plain += free[other];
    }
    return width === 1 ? 0 : own - (rest > 0 ? weighted / rest : plain / (width - 1));
  });
}
