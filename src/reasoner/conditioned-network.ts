import type { PlanOptions } from '../engine/inference/plan.ts';
import type { Propagator } from '../engine/inference/propagator.ts';
import type { NetworkView } from '../engine/network/view.ts';
import type { Variable } from '../engine/tensor/variable.ts';
import type { Grounding, GroundVariable } from '../grounding/grounding.ts';
import type { GroundEvidence } from '../grounding/observations.ts';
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

/** Whether a variable's state is given, by evidence or by intervention. */
export function isKnown({ evidence, interventions }: ConditionedNetwork, variable: Variable): boolean {
  return typeof evidence.get(variable) === 'number' || interventions.has(variable);
}
