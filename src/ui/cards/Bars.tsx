import { useLayoutEffect, useRef, type CSSProperties, type KeyboardEvent, type ReactElement } from 'react';
import { toggleState } from '../../model/edits/findings.ts';
import { CARD } from '../../diagram/geometry.ts';
import type { ProbabilisticAttribute } from '../../model/model.ts';
import { edit } from '../../store/document.ts';
import { readingOf, shownObject, subscribeToReadings, type Reading } from '../../store/readings.ts';
import { createBars } from './bar-chart.ts';

/** With no object, the bars follow the one that the attribute's class shows. They change without React. */
export function Bars({ attribute, object }: { attribute: ProbabilisticAttribute; object?: number }): ReactElement {
  const ref = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const read = (): Reading => readingOf(attribute, object ?? shownObject(attribute.classId));
    const draw = createBars(ref.current!, attribute.states, (state) => {
      const { subject, dataState } = read();
      edit('Change a finding', (model) => toggleState(model, subject, state, dataState));
    });
    draw(read());
    return subscribeToReadings(() => draw(read()));
  }, [attribute, object]);
  // Short state names leave more room for the bars.
  const label = `${Math.min(64, 4 + 7.6 * attribute.states.reduce((most, state) => Math.max(most, state.length), 0))}px`;
  const scrolls = attribute.states.length > CARD.mostRows;
  return (
    <div
      ref={ref}
      className={`bars nodrag ${scrolls ? 'nowheel scrolls' : ''}`}
      style={{ '--label': label } as CSSProperties}
      role="group"
      aria-label={`States of ${attribute.name}`}
      onKeyDown={keepFromCanvas}
    />
  );
}

/** The canvas would take these keys to select the card or to pan. */
function keepFromCanvas(event: KeyboardEvent): void {
  if (event.key === 'Enter' || event.key === ' ') event.stopPropagation();
}
