import { InputError } from '../../engine/error.ts';
import { mostProbableStates, type BestStates } from '../../engine/inference/explanation.ts';
import { jointPosterior } from '../../engine/inference/joint.ts';
import type { Tensor } from '../../engine/tensor/tensor.ts';
import type { Variable } from '../../engine/tensor/variable.ts';
import type { Work } from '../../engine/work.ts';
import type { Population } from '../../grounding/population.ts';
import { LIMITS } from '../../model/limits.ts';
import type { Subject } from '../../model/model.ts';
import { groupBy } from '../../model/schema.ts';
import { explainConflict, logOfConstraints, type ConditionedNetwork } from '../conditioned-network.ts';

/** The most probable states of the variables listed, or of all. */
export function* explain(
  conditioned: ConditionedNetwork,
  over: readonly Variable[] = conditioned.variables,
): Work<BestStates> {
  const best = yield* mostProbableStates(conditioned.view, over, conditioned.evidence, conditioned.options);
  if (!best) throw yield* explainConflict(conditioned);
  return { ...best, logProbability: best.logProbability - (yield* logOfConstraints(conditioned)) };
}

/** Needs no grounding, so it can refuse before any work. */
export function checkJointSize(population: Population, subjects: readonly Subject[]): void {
  let cells = 1;
  for (const [id, listed] of groupBy(subjects, ({ attribute }) => attribute)) {
    const { classId, states } = population.schema.attribute(id);
    const objects = new Set(listed.map(({ object }) => object));
    cells *= states.length ** (objects.has(null) ? population.objects(classId).keys.length : objects.size);
  }
  if (cells <= LIMITS.jointCells) return;
  const size = cells < 1e15 ? cells.toLocaleString('en') : 'over 10^15';
  throw new InputError(
    `The joint posterior would have ${size} cells, and the limit is ${LIMITS.jointCells.toLocaleString('en')}.`,
  );
}

export function* joint(conditioned: ConditionedNetwork, variables: readonly Variable[]): Work<Tensor> {
  const tensor = yield* jointPosterior(conditioned.view, variables, conditioned.evidence, conditioned.options);
  if (!tensor) throw yield* explainConflict(conditioned);
  return tensor;
}
