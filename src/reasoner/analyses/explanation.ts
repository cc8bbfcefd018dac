import { mostProbableStates, type BestStates } from '../../engine/inference/explanation.ts';
import { jointPosterior } from '../../engine/inference/joint.ts';
import type { Tensor } from '../../engine/tensor/tensor.ts';
import type { Variable } from '../../engine/tensor/variable.ts';
import type { Work } from '../../engine/work.ts';
import { explainConflict, logOfConstraints, type Situation } from '../situation.ts';

/** The most probable states of the variables listed, or of all. */
export function* explain(situation: Situation, over: readonly Variable[] = situation.variables): Work<BestStates> {
  const best = yield* mostProbableStates(situation.view, over, situation.evidence, situation.options);
  if (!best) throw yield* explainConflict(situation);
  return { ...best, logProbability: best.logProbability - (yield* logOfConstraints(situation)) };
}

export function* joint(situation: Situation, variables: readonly Variable[]): Work<Tensor> {
  const tensor = yield* jointPosterior(situation.view, variables, situation.evidence, situation.options);
  if (!tensor) throw yield* explainConflict(situation);
  return tensor;
}
