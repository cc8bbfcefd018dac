import type * as analysisJobs from './analysis-jobs.ts';
import type * as fileJobs from './file-jobs.ts';
import type * as layoutJobs from './layout-jobs.ts';
import * as liveJobs from './live-jobs.ts';

/** Jobs come in groups, each loaded when it is first needed. */
export const JOB_GROUPS: { [Group in keyof Jobs]: () => Promise<Jobs[Group]> } = {
  live: () => Promise.resolve(liveJobs),
  analysis: () => import('./analysis-jobs.ts'),
  layout: () => import('./layout-jobs.ts'),
  file: () => import('./file-jobs.ts'),
};

export interface Jobs {
  live: typeof liveJobs;
  analysis: typeof analysisJobs;
  layout: typeof layoutJobs;
  file: typeof fileJobs;
}
