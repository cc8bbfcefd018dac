import { useMemo, type ReactElement } from 'react';
import type { Id } from '../../model/model.ts';
import { formatPercent } from '../../model/numbers.ts';
import { schemaOf, statesOf } from '../../model/schema.ts';
import type { Beliefs } from '../../reasoner/views/beliefs.ts';
import { useAnswer } from '../../store/answer.ts';
import { useModel } from '../../store/document.ts';
import { useOverlays } from '../../store/overlays.ts';

const MOST_LISTED = 60;

/** Each variable's state that differs most between two answers, largest first. */
function largestChanges(
  first: Beliefs,
  second: Beliefs,
): { attribute: Id; object: number; state: number; from: number; to: number }[] {
  const changes = Object.entries(first.attributes).flatMap(([attribute, { probabilities, average }]) => {
    const other = second.attributes[attribute]?.probabilities;
    if (other?.length !== probabilities.length) return [];
    return Array.from({ length: other.length / average.length }, (_, object) => {
      let best = object * average.length;
      const gap = (cell: number): number => Math.abs(probabilities[cell] - other[cell]);
      for (let cell = best + 1; cell < (object + 1) * average.length; cell++)
        if (gap(cell) > gap(best) - 1e-12) best = cell;
      return { attribute, object, state: best % average.length, from: probabilities[best], to: other[best] };
    }).filter(({ from, to }) => Math.abs(from - to) > 1e-9);
  });
  return changes.sort((a, b) => Math.abs(b.from - b.to) - Math.abs(a.from - a.to)).slice(0, MOST_LISTED);
}

/** The table of what differs between the first and the second bars. */
export function Changes({ titles }: { titles: readonly [string, string] }): ReactElement | null {
  const schema = schemaOf(useModel());
  const { beliefs, isCurrent, objects } = useAnswer();
  const paired = useOverlays((state) => state.paired);
  const changes = useMemo(
    () => (beliefs && isCurrent && paired ? largestChanges(beliefs, paired.beliefs) : undefined),
    [beliefs, isCurrent, paired],
  );
  if (!changes) return null;
  if (changes.length === 0) return <p className="hint">No posterior differs.</p>;
  return (
    <table className="figures" aria-label="Changes">
      <thead>
        <tr>
          {['Variable', ...titles, 'Change'].map((title, i) => (
            <th key={title} className={i > 0 ? 'number' : ''}>
              {title}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {changes.map(({ attribute, object, state, from, to }, i) => {
          const { classId } = schema.attribute(attribute);
          const states = statesOf(schema.attribute(attribute));
          const name = `${schema.groundName(attribute, classId && objects[classId].keys[object])} = ${states[state]}`;
          return (
            <tr key={i} data-name={name} data-first={from} data-second={to}>
              <td>{name}</td>
              <td className="number">{formatPercent(from)}</td>
              <td className="number">{formatPercent(to)}</td>
              <td className="number">{`${from > to ? '+' : '−'}${(100 * Math.abs(to - from)).toFixed(1)}`}</td>
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}
