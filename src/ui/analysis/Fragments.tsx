import { Trash2 } from 'lucide-react';
import type { ReactElement } from 'react';
import { listOf } from '../../engine/error.ts';
import { newId } from '../../model/create.ts';
import {
  addFragment,
  averagedLocal,
  cutDependencies,
  fragmentModel,
  incompleteMembers,
  removeFragment,
  renameFragment,
  setLocal,
} from '../../model/edits/fragments.ts';
import { tidyNumber } from '../../model/numbers.ts';
import type { Id, LocalCpd, Model, ModelFragment } from '../../model/model.ts';
import { schemaOf } from '../../model/schema.ts';
import { useAnswer } from '../../store/answer.ts';
import { edit, tryEdit, useModel } from '../../store/document.ts';
import { posteriorIn, shownObject } from '../../store/readings.ts';
import { switchTo } from '../../store/saving/autosave.ts';
import { show, useView } from '../../store/view.ts';
import { IconButton, Section, SelectField, TextField } from '../common/fields.tsx';
import { Changes } from './Changes.tsx';

export function Fragments(): ReactElement {
  const model = useModel();
  const { selection, fragment: focused } = useView();
  const fragment = model.fragments.find(({ id }) => id === focused);
  const create = (withAncestors: boolean) => (): void => {
    const id = newId();
    if (edit('Make a fragment', (current) => addFragment(current, id, selection, withAncestors)))
      show({ fragment: id, comparedWith: null, selection: [] });
  };
  return (
    <>
      <Section title="New fragment">
        <div className="row wrap">
          <button className="button" disabled={selection.length === 0} onClick={create(false)}>
            The selection
          </button>
          <button className="button" disabled={selection.length === 0} onClick={create(true)}>
            With its ancestors
          </button>
        </div>
      </Section>
      {model.fragments.length > 0 && (
        <SelectField<Id | null>
          label="In focus"
          value={focused}
          options={[[null, 'The full model'], ...model.fragments.map(({ id, name }) => [id, name] as const)]}
          onChange={(id) => show({ fragment: id, comparedWith: null })}
        />
      )}
      {fragment && <Focused key={fragment.id} model={model} fragment={fragment} />}
    </>
  );
}

function Focused({ model, fragment }: { model: Model; fragment: ModelFragment }): ReactElement {
  const { id, name, attributes, locals } = fragment;
  const selection = useView((state) => state.selection);
  const listed = attributes.filter(
    (member) => cutDependencies(model, fragment, member).length > 0 || member in locals || selection.includes(member),
  );
  return (
    <>
      <div className="row">
        <TextField
          label="Name of the fragment"
          isBare
          className="grow"
          value={name}
          onCommit={(text) => tryEdit('Rename a fragment', (current) => renameFragment(current, id, text))}
        />
        <IconButton
          label="Delete the fragment"
          onClick={() => edit('Delete a fragment', (current) => removeFragment(current, id))}
        >
          <Trash2 />
        </IconButton>
      </div>
      {listed.map((member) => (
        <Member key={member} {...{ model, fragment, member }} />
      ))}
      <p className="hint">
        Select any card of the fragment to give it a local table. A local marginal starts at the present posterior,
        which already holds the present findings.
      </p>
      <Changes titles={['Full', 'Part']} />
      <button
        className="button"
        disabled={incompleteMembers(model, fragment).length > 0}
        onClick={() => void switchTo(fragmentModel(model, fragment), 'file')}
      >
        Save as a model of its own
      </button>
    </>
  );
}

function Member({ model, fragment, member }: { model: Model; fragment: ModelFragment; member: Id }): ReactElement {
  const schema = schemaOf(model);
  const attribute = schema.attribute(member);
  const beliefs = useAnswer((state) => (state.isCurrent ? state.beliefs : undefined));
  const posterior = posteriorIn(beliefs, attribute, shownObject(attribute.classId));
  const cut = cutDependencies(model, fragment, member);
  const showTable = (): void => show({ selection: [member], dock: 'Table' });
  const set = (make: () => LocalCpd | undefined) => (): void =>
    void (edit('Change a local table', (current) => setLocal(current, fragment, member, make())) && showTable());
  const button = (text: string, onClick: () => void, disabled = false): ReactElement => (
    <button key={text} className="button" {...{ onClick, disabled }}>
      {text}
    </button>
  );
  return (
    <div className="callout stack tight" role="group" aria-label={schema.fullName(member)}>
      <p>
        <strong>{schema.fullName(member)}</strong>
        {cut.length > 0 && ` lacks ${listOf(cut.map(({ parent }) => schema.attribute(parent).name))}`}
      </p>
      <div className="row wrap">
        {member in fragment.locals
          ? [
              button('Edit its local table', showTable),
              button(
                'Take it back',
                set(() => undefined),
              ),
            ]
          : [
              button(
                'Local marginal',
                set(() => ({ dependencies: [], values: posterior!.map(tidyNumber) })),
                !posterior,
              ),
              button(
                'Local CPD',
                set(() => averagedLocal(model, fragment, member)),
              ),
            ]}
      </div>
    </div>
  );
}
