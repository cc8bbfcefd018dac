import type { Work } from '../engine/work.ts';
import type { ConditionedNetwork } from './conditioned-network.ts';
import { runStage, stagesOf } from './progress.ts';
import type { Question, SolveControl } from './solve.ts';
import type { Workspace } from './workspace.ts';

/** All that an analysis is run against. It goes to `solve` for posteriors that may be sampled, or to `exactly`. */
export interface Inquiry {
  readonly workspace: Workspace;
  readonly question: Omit<Question, 'targets'>;
  readonly control: SolveControl;
}

/** The whole ground network, given the findings. */
export function condition({ workspace, question, control }: Inquiry): Promise<ConditionedNetwork> {
  return runStage(workspace.condition(question.findings, question.settings), control);
}

/** Runs work on the whole conditioned network, which is refused past the memory budget. */
export async function exactly<Result>(
  inquiry: Inquiry,
  work: (conditioned: ConditionedNetwork) => Work<Result>,
): Promise<Result> {
  const stages = stagesOf(inquiry.control, { grounding: 1, work: 9 });
  const conditioned = await condition({ ...inquiry, control: stages.grounding });
  return runStage(work(conditioned), stages.work);
}

/** For work on another network than the whole, which may lack the variables that were to be eliminated last. */
export function inAnyOrder(question: Inquiry['question']): Inquiry['question'] {
  return { ...question, settings: { ...question.settings, eliminateLast: [] } };
}
