import { useMemo, type ReactElement, type ReactNode } from 'react';
import { findingOn } from '../../model/edits/findings.ts';
import type { Subject } from '../../model/model.ts';
import { formatPercent } from '../../model/numbers.ts';
import type { Schema } from '../../model/schema.ts';
import type { PerObject } from '../../reasoner/views/beliefs.ts';
import { useAnswer } from '../../store/answer.ts';
import { currentModel } from '../../store/document.ts';
import { useOverlays } from '../../store/overlays.ts';
import { usePreferences } from '../../store/preferences.ts';
import { show } from '../../store/view.ts';
import { canvas } from '../canvas/control.ts';
import { CheckField, Section } from '../common/fields.tsx';
import { JobStatus, useJob } from '../common/useJob.tsx';
import { describeFinding } from '../findings/kinds.ts';
import type { TargetProps } from './AnalysisPanel.tsx';
import { useOverlay } from './useOverlay.ts';

interface RankProps {
  readonly name: string;
  readonly value: number;
  readonly figure: string;
  readonly detail?: string;
  readonly onClick: () => void;
  /** The bar. */
  readonly children: ReactNode;
}

export function Rank({ name, value, figure, detail, onClick, children }: RankProps): ReactElement {
  return (
    <li data-name={name} data-value={value}>
      <button className="rank" title={name} onClick={onClick}>
        <span className="clip">{name}</span>
        <span className="number">{figure}</span>
        {children}
        {detail && <span className="hint">{detail}</span>}
      </button>
    </li>
  );
}

const bar = (share: number): ReactElement => (
  <span className="rank-track">
    <i style={{ width: `${100 * (share || 0)}%` }} />
  </span>
);

const reveal =
  ({ attribute }: Subject) =>
  (): void =>
    canvas.current?.reveal(attribute);

export function Information({ schema, target }: TargetProps): ReactElement {
  const job = useJob('analysis', 'information', [target]);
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
            onClick={reveal(subject)}
          >
            {bar(bits / Math.max(1e-9, result.ranking[0].bits))}
          </Rank>
        ))}
      </ol>
    </>
  );
}

export function Impact({ schema, target }: TargetProps): ReactElement {
  const job = useJob('analysis', 'impacts', [target]);
  const { posterior = [], ranking = [], skipped = 0 } = job.result ?? {};
  const { states } = schema.attribute(target.attribute);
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
              onClick={reveal(subject)}
            >
              {bar(distance / Math.max(1e-9, ranking[0].distance))}
            </Rank>
          );
        })}
      </ol>
      {skipped > 0 && <p className="hint">{skipped} more distant data cells were not tried.</p>}
    </>
  );
}

const MOST_NAMED = 40;

function namesIn(schema: Schema, marks: PerObject<Float64Array>): string {
  const { objects } = useAnswer.getState();
  const names: string[] = [];
  let count = 0;
  for (const [id, values] of Object.entries(marks).filter(([attribute]) => schema.attributeById.has(attribute))) {
    const { classId } = schema.attribute(id);
    values.forEach(
      (mark, object) =>
        mark === 1 &&
        ++count <= MOST_NAMED &&
        names.push(schema.groundName(id, classId && objects[classId].keys[object])),
    );
  }
  return count === 0 ? 'None' : names.join(', ') + (count > MOST_NAMED ? ` and ${count - MOST_NAMED} more` : '');
}

export function Structure({ schema, target }: TargetProps): ReactElement {
  const structure = useOverlays((state) => state.structure);
  const showsStrength = usePreferences((state) => state.showsStrength);
  return (
    <>
      {structure ? (
        <>
          <Section title="Markov blanket">
            <p data-testid="blanket">{namesIn(schema, structure.blanket)}</p>
          </Section>
          <Section title="d-separated from it">
            <p data-testid="separated">{namesIn(schema, structure.separated)}</p>
          </Section>
        </>
      ) : (
        <button
          className="button"
          onClick={() => show({ view: 'Model', selection: [target.attribute], fragment: null })}
        >
          Show it on the canvas
        </button>
      )}
      <CheckField
        label="Draw arrows by strength of influence"
        checked={showsStrength}
        onChange={(checked) => usePreferences.setState({ showsStrength: checked })}
      />
      <p className="hint">An arrow is thicker the more its parent's state changes the rows of the child's table.</p>
    </>
  );
}
