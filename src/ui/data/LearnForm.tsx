import { scaleLinear } from 'd3-scale';
import { line } from 'd3-shape';
import { useState, type FormEvent, type ReactElement } from 'react';
import type { Learnt } from '../../learning/learn.ts';
import { summaryOf } from '../../learning/summary.ts';
import { patchChance } from '../../model/edits/basics.ts';
import { setCpds } from '../../model/edits/cpds.ts';
import { parseTyped } from '../../model/numbers.ts';
import { isChance, schemaOf } from '../../model/schema.ts';
import { edit, useModel } from '../../store/document.ts';
import { CheckField, Section } from '../common/fields.tsx';
import { JobStatus } from '../common/useJob.tsx';
import { useTask } from './useTask.ts';

export function LearnForm(): ReactElement {
  const schema = schemaOf(useModel());
  const [curve, setCurve] = useState<readonly number[]>([]);
  const [learnt, setLearnt] = useState<Learnt>();
  const onResult = (result: Learnt): void => {
    edit('Learn from the data', (model) => setCpds(model, result.cpds));
    setLearnt(result);
    setCurve(result.logLikelihoods);
  };
  const task = useTask(
    'learn',
    onResult,
    ({ logLikelihood }) => logLikelihood !== undefined && setCurve((points) => [...points, logLikelihood]),
  );
  const submit = (event: FormEvent<HTMLFormElement>): void => {
    event.preventDefault();
    setCurve([]);
    setLearnt(undefined);
    task.start(parseTyped(String(new FormData(event.currentTarget).get('prior'))));
  };
  return (
    <form className="stack" onSubmit={submit}>
      <p className="hint">
        Complete data are counted. Empty cells, ignored cells and hidden attributes are filled in by EM.
      </p>
      <label className="field">
        <span>Prior: cases added to every cell</span>
        <input name="prior" defaultValue="1" inputMode="decimal" autoComplete="off" />
      </label>
      <Section title="Lock, to keep as they are">
        <fieldset className="locks" disabled={task.isWorking}>
          {schema.attributes.filter(isChance).map(({ id, isLocked }) => (
            <CheckField
              key={id}
              label={schema.fullName(id)}
              checked={isLocked}
              onChange={(checked) =>
                edit('Lock or unlock', (model) => patchChance(model, id, { isLocked: checked || undefined }))
              }
            />
          ))}
        </fieldset>
      </Section>
      {curve.length > 1 && <Curve points={curve} />}
      <JobStatus job={task} />
      {learnt && <Report learnt={learnt} />}
      {!task.isWorking && <button className="button primary">Learn</button>}
    </form>
  );
}

function Report({ learnt }: { learnt: Learnt }): ReactElement {
  return (
    <>
      <p className="callout" role="status">
        {summaryOf(learnt)} {learnt.warnings.join(' ')} One undo takes it all back.
      </p>
      {learnt.thinRows.length > 0 && (
        <Section title="Rows that rest on few cases">
          {learnt.thinRows.map((sentence, i) => (
            <p key={i} className="hint">
              {sentence}
            </p>
          ))}
        </Section>
      )}
    </>
  );
}

const [WIDTH, HEIGHT] = [426, 130];

function Curve({ points }: { points: readonly number[] }): ReactElement {
  const [lowest, highest] = [Math.min(...points), Math.max(...points)];
  const x = scaleLinear([0, points.length - 1], [10, WIDTH - 10]);
  const y = scaleLinear([lowest, highest], [HEIGHT - 22, 22]);
  return (
    <svg
      className="curve"
      viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
      role="img"
      aria-label={`Log-likelihood over ${points.length} steps`}
    >
      <path d={line<number>((_, step) => x(step), y)(points) ?? undefined} />
      <text x={8} y={14}>{`log-likelihood ${highest.toFixed(2)}`}</text>
      <text x={8} y={HEIGHT - 7}>
        {lowest.toFixed(2)}
      </text>
      <text x={WIDTH - 8} y={HEIGHT - 7} textAnchor="end">{`step ${points.length}`}</text>
    </svg>
  );
}
