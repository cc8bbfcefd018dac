import { MemoryBudgetError } from '../engine/error.ts';
import type { Marginals } from '../engine/inference/marginals.ts';
import { Propagator } from '../engine/inference/propagator.ts';
import type { Variable } from '../engine/tensor/variable.ts';
import type { Work } from '../engine/work.ts';
import type { ConditionedNetwork } from './conditioned-network.ts';
import { explainConflict } from './conflict.ts';

/** Throws `ConflictError` for impossible evidence. */
export function* exactMarginals(conditioned: ConditionedNetwork, targets?: readonly Variable[]): Work<Marginals> {
  const marginals = yield* conditioned.propagator.marginals(conditioned.evidence, targets);
  if (marginals.logEvidence === -Infinity) throw yield* explainConflict(conditioned);
  return marginals;
}

/**
 * The engine takes the link constraints for evidence, while the model's distribution is conditioned on them. So what
 * the engine gives for an event is only a weight. This makes it a probability: the model's, or one given all the
 * evidence. Undefined if that cannot be computed within the memory budget.
 */
export function* logProbabilityOf(
  conditioned: ConditionedNetwork,
  logWeight: number,
  given: 'constraints' | 'evidence' = 'constraints',
): Work<number | undefined> {
  const logTotal = yield* logWeightOf(conditioned, given);
  return logTotal === undefined ? undefined : logWeight - logTotal;
}

/** Of the findings and the data. `logWeight` spares a propagation, if the posteriors have already given it. */
export function* logEvidenceOf(conditioned: ConditionedNetwork, logWeight?: number): Work<number | undefined> {
  logWeight ??= yield* logWeightOf(conditioned, 'evidence');
  if (logWeight === -Infinity) throw yield* explainConflict(conditioned);
  return logWeight === undefined ? undefined : yield* logProbabilityOf(conditioned, logWeight);
}

function* logWeightOf(conditioned: ConditionedNetwork, event: 'constraints' | 'evidence'): Work<number | undefined> {
  const { view, options, [event]: observed } = conditioned;
  if (observed.size === 0) return 0;
  try {
    return (yield* new Propagator(view, options).marginals(observed, [])).logEvidence;
  } catch (error) {
    if (error instanceof MemoryBudgetError) return undefined;
    throw error;
  }
}
