import { ChevronDown, Trash2 } from 'lucide-react';
import { useState, type FormEvent, type ReactElement } from 'react';
import { patched } from '../../model/edits/basics.ts';
import { removeScenario, renameScenario, saveScenario } from '../../model/edits/findings.ts';
import { schemaOf } from '../../model/schema.ts';
import { edit, tryEdit, useModel } from '../../store/document.ts';
import { CommandItems, Item, Menu, Rule } from '../commands/menus.tsx';
import { IconButton, TextField } from '../common/fields.tsx';
import { closeDialog, Modal } from '../common/Modal.tsx';
import { describeFinding } from './kinds.ts';
import { activeScenario, describePresent, switchScenario } from './present.ts';

export function ScenarioMenu(): ReactElement {
  const model = useModel();
  const [active, present] = [activeScenario(model), describePresent(model)];
  const trigger = (
    <>
      <span className="clip">{present}</span>
      <ChevronDown />
    </>
  );
  return (
    <Menu label={`Scenario: ${present}`} trigger={trigger} className="button scenario-button">
      {model.scenarios.map((scenario) => (
        <Item
          key={scenario.id}
          text={scenario.name}
          isChecked={scenario === active}
          onSelect={() => switchScenario(scenario)}
        />
      ))}
      {model.scenarios.length > 0 && <Rule />}
      <CommandItems entries={['clearFindings', 'scenarios', 'compare']} />
    </Menu>
  );
}

export function ScenariosDialog(): ReactElement {
  const model = useModel();
  const [error, setError] = useState<string>();
  const save = (event: FormEvent<HTMLFormElement>): void => {
    event.preventDefault();
    const refusal = tryEdit('Save a scenario', (current) =>
      saveScenario(current, String(new FormData(event.currentTarget).get('name'))),
    );
    if (refusal) setError(refusal);
    else closeDialog();
  };
  return (
    <Modal title="Scenarios">
      <p className="hint">A scenario is a named set of findings, kept with the model.</p>
      <form className="row" onSubmit={save}>
        <input
          name="name"
          aria-label="Name of the new scenario"
          placeholder="Name the present findings"
          autoComplete="off"
        />
        <button className="button primary">Save</button>
      </form>
      {error && <p className="error">{error}</p>}
      {model.scenarios.map(({ id, name, findings }) => (
        <div key={id} className="stack tight">
          <div className="row">
            <TextField
              label="Scenario name"
              isBare
              className="grow"
              value={name}
              onCommit={(text) => tryEdit('Rename a scenario', (current) => renameScenario(current, id, text))}
            />
            <button
              className="button"
              onClick={() =>
                edit('Update a scenario', (current) => ({
                  ...current,
                  scenarios: patched(current.scenarios, id, { findings: current.findings }),
                }))
              }
            >
              Set to present findings
            </button>
            <IconButton
              label={`Delete ${name}`}
              onClick={() => edit('Delete a scenario', (current) => removeScenario(current, id))}
            >
              <Trash2 />
            </IconButton>
          </div>
          <p className="hint clip">
            {findings.map((finding) => describeFinding(schemaOf(model), finding)).join(', ') || 'No findings'}
          </p>
        </div>
      ))}
    </Modal>
  );
}
