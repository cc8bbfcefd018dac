import { drive } from '../engine/work.ts';
import type { Problem } from '../model/problems.ts';
import { logEvidenceOf } from '../reasoner/exact.ts';
import type { Inquiry } from '../reasoner/inquiry.ts';
import { solve } from '../reasoner/solve.ts';
import { beliefsOf, type Beliefs } from '../reasoner/views/beliefs.ts';

export interface LiveAnswer {
  readonly beliefs: Beliefs;
  readonly warnings: readonly Problem[];
}

/**
 * The page's `answerQuery`, which the package does not export. It solves in the same way, but on a workspace that stays
 * warm from click to click, and gives arrays by id instead of objects by name.
 */
export async function answerLive(
  { workspace, question, control }: Inquiry,
  onEstimate: (beliefs: Beliefs) => void,
): Promise<LiveAnswer> {
  const solution = await solve(workspace, question, {
    ...control,
    onEstimate: (estimate) => onEstimate(beliefsOf(estimate)),
  });
  const { conditioned, sampling, logWeight } = solution;
  const logEvidence = sampling ? undefined : await drive(logEvidenceOf(conditioned, logWeight), control);
  return { beliefs: beliefsOf(solution, logEvidence), warnings: conditioned.warnings };
}
