import { useState, type ReactElement } from 'react';
import { listKinds, parametricAttributes } from '../../model/cpd.ts';
import { formatNumber, formatPercent } from '../../model/numbers.ts';
import { statesOf } from '../../model/schema.ts';
import { show } from '../../store/view.ts';
import { SelectField } from '../common/fields.tsx';
import { JobStatus } from '../common/useJob.tsx';
import { Rank } from './Rank.tsx';
import { useAnalysis } from './useAnalysis.ts';
import type { TargetProps } from './WithTarget.tsx';

export function Sensitivity({ schema, target }: TargetProps): ReactElement {
  const { states } = schema.probabilistic(target.attribute);
  const [picked, setPicked] = useState(states.length - 1);
  const state = Math.min(picked, states.length - 1);
  const job = useAnalysis('sensitivity', { target, state });
  const ranking = job.result?.ranking ?? [];
  const skipped = parametricAttributes(schema);
  return (
    <>
      <SelectField label="State" value={state} options={[...states.entries()]} onChange={setPicked} />
      <JobStatus job={job} />
      {job.result && (
        <p className="hint">
          Now {formatPercent(Math.min(1, Math.max(0, job.result.posterior)))}. Each figure is a slope: the points that
          it gains per point added to that number.{' '}
          {ranking.length > 0
            ? 'Solid bars show a small rise of the number, striped ones a fall.'
            : 'No number moves it.'}
          {skipped.length > 0 && ` The ${listKinds(skipped)} parameters are not ranked.`}
        </p>
      )}
      <ol className="list ranking" aria-label="Sensitivity">
        {ranking.map(({ attribute, row, state: column, given, value, derivative }, i) => {
          const name = `${schema.fullName(attribute)} = ${statesOf(schema.attribute(attribute))[column]}`;
          const width = `${(50 * Math.abs(derivative)) / Math.abs(ranking[0].derivative)}%`;
          const side = (isRight: boolean): object => ({ width, [isRight ? 'left' : 'right']: '50%' });
          const goToCell = (): void =>
            show({
              selection: [attribute],
              visited: attribute,
              dock: 'Table',
              cell: { owner: attribute, row, column },
            });
          return (
            <Rank
              key={i}
              name={name}
              value={derivative}
              figure={`${derivative > 0 ? '+' : ''}${formatNumber(derivative, 3)}`}
              detail={`${given ? `Given ${given}. ` : ''}Now ${formatNumber(value)}`}
              onClick={goToCell}
            >
              <span className="rank-track is-tornado">
                {value < 1 && <i style={side(derivative > 0)} />}
                {value > 0 && <i className="is-second" style={side(derivative < 0)} />}
              </span>
            </Rank>
          );
        })}
      </ol>
    </>
  );
}
