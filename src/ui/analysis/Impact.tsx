import type { ReactElement } from 'react';
import { findingOn } from '../../model/edits/findings.ts';
import { formatPercent } from '../../model/numbers.ts';
import { currentModel } from '../../store/document.ts';
import { canvas } from '../canvas/control.ts';
import { JobStatus } from '../common/useJob.tsx';
import { describeFinding } from '../findings/kinds.ts';
import { Rank, RankBar } from './Rank.tsx';
import { useAnalysis } from './useAnalysis.ts';
import type { TargetProps } from './WithTarget.tsx';

export function Impact({ schema, target }: TargetProps): ReactElement {
  const job = useAnalysis('impact', target);
  const { posterior = [], ranking = [], skipped = 0 } = job.result ?? {};
  const { states } = schema.probabilistic(target.attribute);
  return (
    <>
      <JobStatus job={job} />
      {job.result && ranking.length === 0 && <p className="hint">There are no findings yet. Click a bar to add one.</p>}
      <ol className="list ranking" aria-label="Impact of findings">
        {ranking.map(({ subject, dataState, without, distance }, i) => {
          const finding =
            dataState === undefined
              ? findingOn(currentModel().findings, subject)!
              : ({ ...subject, kind: 'state', state: dataState } as const);
          const rises = posterior.map((p, state) => p - without[state]);
          const most = rises.indexOf(Math.max(...rises));
          const detail =
            distance < 1e-12
              ? 'No effect, given the rest'
              : `${states[most]}: ${formatPercent(without[most])} without it, ${formatPercent(posterior[most])} with`;
          return (
            <Rank
              key={i}
              name={describeFinding(schema, finding)}
              value={distance}
              figure={`${(100 * distance).toFixed(1)} pts`}
              detail={dataState === undefined ? detail : `Data. ${detail}`}
              onClick={() => canvas.current?.reveal(subject.attribute)}
            >
              <RankBar share={distance / Math.max(1e-9, ranking[0].distance)} />
            </Rank>
          );
        })}
      </ol>
      {skipped > 0 && <p className="hint">{skipped} more distant data cells were not tried.</p>}
    </>
  );
}
