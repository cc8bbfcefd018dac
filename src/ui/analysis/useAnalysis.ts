import type { AnalysisName, RequestOf, ViewOf } from '../../reasoner/analyses/table.ts';
import { useJob, type JobState } from '../common/useJob.tsx';

/** Keeps an analysis up to date, as `useJob` does. With no request, nothing runs. */
export function useAnalysis<Name extends AnalysisName>(
  name: Name,
  request: RequestOf<Name> | undefined,
  version?: unknown,
): JobState<ViewOf<Name>> {
  const job = useJob('analysis', 'view', request === undefined ? undefined : [name, request], version);
  return job as JobState<ViewOf<Name>>;
}
