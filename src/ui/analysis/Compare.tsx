import type { ReactElement } from 'react';
import type { Id } from '../../model/model.ts';
import { useModel } from '../../store/document.ts';
import { show, useView } from '../../store/view.ts';
import { SelectField } from '../common/fields.tsx';
import { activeScenario, describePresent, switchScenario } from '../findings/present.ts';
import { Changes } from './Changes.tsx';

export function Compare(): ReactElement {
  const model = useModel();
  const comparedWith = useView((state) => state.comparedWith);
  const isFocused = useView(({ fragment }) => fragment !== null);
  const saved = model.scenarios.map(({ id, name }) => [id, name] as const);
  const active = activeScenario(model)?.id;
  return (
    <>
      <SelectField<Id | undefined>
        label="First bar"
        value={active}
        options={active ? saved : [[undefined, `Present: ${describePresent(model).toLowerCase()}`], ...saved]}
        onChange={(id) => id && switchScenario(model.scenarios.find((scenario) => scenario.id === id)!)}
      />
      <SelectField<Id | null>
        label="Second bar"
        value={comparedWith}
        options={[[null, 'None'], ['none', 'No findings'], ...saved]}
        onChange={(id) => show({ comparedWith: id, fragment: null })}
      />
      <button className="quiet add" onClick={() => show({ dialog: { kind: 'scenarios' } })}>
        Save the present findings…
      </button>
      {!isFocused && <Changes titles={['First', 'Second']} />}
    </>
  );
}
