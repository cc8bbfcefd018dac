import { ImpossibleEvidenceError, InputError } from '../engine/error.ts';
import { findConflict, findingsInWords } from '../engine/inference/conflict.ts';
import type { Work } from '../engine/work.ts';
import type { GroundVariable } from '../grounding/grounding.ts';
import type { Subject } from '../model/model.ts';
import type { ConditionedNetwork } from './conditioned-network.ts';
import { subjectOf } from './subjects.ts';

export class ConflictError extends ImpossibleEvidenceError {
  constructor(
    readonly subjects: readonly Subject[],
    names: readonly string[],
    findings: readonly string[],
  ) {
    super(names, findings);
  }
}

/** The error for evidence that is impossible, which names a smallest set of findings to blame. */
export function* explainConflict({
  view,
  evidence,
  constraints,
  interventions,
  options,
  grounding,
}: ConditionedNetwork): Work<InputError> {
  const conflict = (yield* findConflict(view, evidence, options, constraints)) as GroundVariable[];
  if (conflict.length === 0) return new InputError('The CPDs of exist leave no way to give every object its k links.');
  const findings = findingsInWords(conflict, evidence);
  const subjects = conflict.map((variable) => subjectOf(grounding, variable));
  const error = new ConflictError(
    subjects,
    conflict.map(({ name }) => name),
    findings,
  );
  if (interventions.size > 0)
    error.message += ` That is with the intervention on ${[...interventions.keys()]
      .slice(0, 5)
      .map(({ name }) => name)
      .join(', ')}.`;
  return error;
}
