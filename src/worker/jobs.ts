import { drive } from '../engine/work.ts';
import type { Population } from '../grounding/population.ts';
import type { Problem } from '../model/problems.ts';
import { logEvidenceOf } from '../reasoner/exact.ts';
import { solve } from '../reasoner/solve.ts';
import { beliefsOf, objectsOf, type Beliefs } from '../reasoner/views/beliefs.ts';
import type * as analysisJobs from './analysis-jobs.ts';
import { inquiryOf, type Context } from './context.ts';
import type * as fileJobs from './file-jobs.ts';
import type * as layoutJobs from './layout-jobs.ts';

let describedPopulation: Population | undefined;

export interface PosteriorsResult {
  readonly beliefs: Beliefs;
  readonly warnings: readonly Problem[];
  readonly milliseconds: number;
}

async function posteriors(context: Context): Promise<PosteriorsResult> {
  const start = performance.now();
  const { workspace, tell } = context;
  if (workspace.population !== describedPopulation)
    tell({ objects: objectsOf((describedPopulation = workspace.population)) });
  const { question, control } = inquiryOf(context);
  const solution = await solve(workspace, question, {
    ...control,
    onEstimate: (estimate) => tell({ estimate: beliefsOf(estimate) }),
  });
  const logEvidence = solution.sampling
    ? undefined
    : await drive(logEvidenceOf(solution.conditioned, solution.logWeight), control);
  const beliefs = beliefsOf(solution, logEvidence);
  return { beliefs, warnings: solution.conditioned.warnings, milliseconds: performance.now() - start };
}

/** Jobs come in groups, each loaded when it is first needed. */
export const JOB_GROUPS: { [Group in keyof Jobs]: () => Promise<Jobs[Group]> } = {
  live: () => Promise.resolve({ posteriors }),
  analysis: () => import('./analysis-jobs.ts'),
  layout: () => import('./layout-jobs.ts'),
  file: () => import('./file-jobs.ts'),
};

export interface Jobs {
  live: { posteriors: typeof posteriors };
  analysis: typeof analysisJobs;
  layout: typeof layoutJobs;
  file: typeof fileJobs;
}
