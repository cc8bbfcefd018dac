import { useMemo, type ReactElement } from 'react';
import { canvas } from '../canvas/control.ts';
import { JobStatus } from '../common/useJob.tsx';
import { Rank, RankBar } from './Rank.tsx';
import { useAnalysis } from './useAnalysis.ts';
import { useOverlay } from './useOverlay.ts';
import type { TargetProps } from './WithTarget.tsx';

export function Information({ schema, target }: TargetProps): ReactElement {
  const job = useAnalysis('information', target);
  const { result } = job;
  useOverlay(
    'information',
    useMemo(() => result && { bits: result.bits, most: Math.max(1e-9, result.ranking[0]?.bits ?? 0) }, [result]),
  );
  return (
    <>
      <JobStatus job={job} />
      {result && !(result.ranking[0]?.bits > 1e-12) && (
        <p className="hint">Nothing that is left to observe would tell more about it.</p>
      )}
      <ol className="list ranking" aria-label="Mutual information">
        {result?.ranking.map(({ subject, bits }, i) => (
          <Rank
            key={i}
            name={schema.groundName(subject.attribute, subject.object)}
            value={bits}
            figure={`${bits.toFixed(4)} bits`}
            onClick={() => canvas.current?.reveal(subject.attribute)}
          >
            <RankBar share={bits / Math.max(1e-9, result.ranking[0].bits)} />
          </Rank>
        ))}
      </ol>
    </>
  );
}
