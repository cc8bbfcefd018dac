import { answerLive, type LiveAnswer } from '../api/live.ts';
import type { Population } from '../grounding/population.ts';
import { objectsOf } from '../reasoner/views/beliefs.ts';
import type * as analysisJobs from './analysis-jobs.ts';
import { inquiryOf, type Context } from './context.ts';
import type * as fileJobs from './file-jobs.ts';
import type * as layoutJobs from './layout-jobs.ts';

let describedPopulation: Population | undefined;

export interface PosteriorsResult extends LiveAnswer {
  readonly milliseconds: number;
}

async function posteriors(context: Context): Promise<PosteriorsResult> {
  const start = performance.now();
  const { workspace, tell } = context;
  if (workspace.population !== describedPopulation)
    tell({ objects: objectsOf((describedPopulation = workspace.population)) });
  const answer = await answerLive(inquiryOf(context), (estimate) => tell({ estimate }));
  return { ...answer, milliseconds: performance.now() - start };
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
