import type { ReactElement } from 'react';
import type { Schema } from '../../model/schema.ts';
import type { PerObject } from '../../reasoner/views/beliefs.ts';
import { useAnswer } from '../../store/answer.ts';
import { useOverlays } from '../../store/overlays.ts';
import { usePreferences } from '../../store/preferences.ts';
import { show } from '../../store/view.ts';
import { CheckField, Section } from '../common/fields.tsx';
import type { TargetProps } from './WithTarget.tsx';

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
