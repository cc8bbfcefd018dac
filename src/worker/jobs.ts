import { drive } from '../engine/work.ts';
import type { Population } from '../grounding/population.ts';
import type { Problem } from '../model/problems.ts';
import { logOfConstraints } from '../reasoner/conditioned-network.ts';
import { solve } from '../reasoner/solve.ts';
import { beliefsOf, objectsOf, type Beliefs } from '../reasoner/views/beliefs.ts';
import type * as analysisJobs from './analysis-jobs.ts';
import type { Context } from './context.ts';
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
  const { workspace, settings, tell } = context;
  if (workspace.population !== describedPopulation)
    tell({ objects: objectsOf((describedPopulation = workspace.population)) });
  const question = {
    findings: workspace.model.findings,
    method: settings.method,
    seed: settings.seed,
    settings: settings.engine,
  };
  const solution = await solve(workspace, question, {
    ...context,
    onEstimate: (estimate) => tell({ estimate: beliefsOf(estimate) }),
  });
  const logEvidence =
    solution.logEvidence === undefined
      ? NaN
      : solution.logEvidence - (await drive(logOfConstraints(solution.conditioned), context));
  const beliefs = beliefsOf(solution, Number.isNaN(logEvidence) ? undefined : logEvidence);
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
