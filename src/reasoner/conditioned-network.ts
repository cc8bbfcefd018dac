import { ImpossibleEvidenceError, InputError, MemoryBudgetError } from '../engine/error.ts';
import { findConflict } from '../engine/inference/conflict.ts';
import type { Marginals } from '../engine/inference/marginals.ts';
import type { PlanOptions } from '../engine/inference/plan.ts';
import { Propagator } from '../engine/inference/propagator.ts';
import type { Evidence } from '../engine/inference/observation.ts';
import type { NetworkView } from '../engine/network/view.ts';
import type { Variable } from '../engine/tensor/variable.ts';
import type { Work } from '../engine/work.ts';
import type { Grounding, GroundVariable } from '../grounding/grounding.ts';
import type { GroundEvidence } from '../grounding/observations.ts';
import type { Subject } from '../model/model.ts';
import type { Problem } from '../model/problems.ts';

/** A ground network with what is known of it: all that a question is asked against. */
export interface ConditionedNetwork extends GroundEvidence {
  readonly grounding: Grounding;
  /** The ground network after the interventions. */
  readonly view: NetworkView;
  /** Every ground variable in it. */
  readonly variables: readonly GroundVariable[];
  readonly propagator: Propagator;
  readonly options: PlanOptions;
  readonly warnings: readonly Problem[];
}

export class ConflictError extends ImpossibleEvidenceError {
  constructor(
    readonly subjects: readonly Subject[],
    names: readonly string[],
    findings: readonly string[],
  ) {
    super(names, findings);
  }
}

export function subjectOf({ population, schema }: Grounding, { attribute, object }: GroundVariable): Subject {
  const { classId } = schema.attribute(attribute);
  return { attribute, object: classId ? population.objects(classId).keys[object] : null };
}

export function variablesOf(grounding: Grounding, { attribute: id, object }: Subject): GroundVariable[] {
  const attribute = grounding.schema.attribute(id);
  if (object === null) return grounding.variablesOf(attribute);
  const index = grounding.population.objects(attribute.classId).find(object);
  if (index < 0) throw new InputError(`There is no variable "${grounding.schema.groundName(id, object)}".`);
  return [grounding.variable(id, index)];
}

export function oneVariable(grounding: Grounding, subject: Subject): GroundVariable {
  const variables = variablesOf(grounding, subject);
  if (variables.length === 1) return variables[0];
  const example = variables.length > 0 ? `, such as ${variables[0].name}` : '';
  throw new InputError(
    `${grounding.schema.fullName(subject.attribute)} has ${variables.length} objects. Name one of them${example}.`,
  );
}

/** Whether a variable's state is given, by evidence or by intervention. */
export function isKnown({ evidence, interventions }: ConditionedNetwork, variable: Variable): boolean {
  return typeof evidence.get(variable) === 'number' || interventions.has(variable);
}

/** Throws `ConflictError` for impossible evidence. */
export function* exactMarginals(conditioned: ConditionedNetwork, targets?: readonly Variable[]): Work<Marginals> {
  const marginals = yield* conditioned.propagator.marginals(conditioned.evidence, targets);
  if (marginals.logEvidence === -Infinity) throw yield* explainConflict(conditioned);
  return marginals;
}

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
  const findings = conflict.map((variable) => {
    const observation = evidence.get(variable)!;
    return typeof observation === 'number'
      ? `${variable.name} = ${variable.states[observation]}`
      : `the likelihoods of ${variable.name}`;
  });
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

/** The logarithm of the chance that the link constraints hold, on which every probability is conditioned. */
export function* logOfConstraints({ view, constraints, options }: ConditionedNetwork): Work<number> {
  return constraints.size === 0 ? 0 : ((yield* logProbabilityOf(view, constraints, options)) ?? NaN);
}

/** Undefined if it cannot be computed within the memory budget. */
export function* logProbabilityOf(
  view: NetworkView,
  evidence: Evidence,
  options: PlanOptions,
): Work<number | undefined> {
  try {
    return (yield* new Propagator(view, options).marginals(evidence, [])).logEvidence;
  } catch (error) {
    if (error instanceof MemoryBudgetError) return undefined;
    throw error;
  }
}
