import type { ReactElement } from 'react';
import { schemaOf } from '../../model/schema.ts';
import { tryEdit, useModel } from '../../store/document.ts';
import { useView } from '../../store/view.ts';
import { writeNote } from '../cards/NoteNode.tsx';
import { COMMANDS, commandOf, commandsIn } from '../commands/commands.ts';
import { deferred } from '../common/deferred.tsx';
import { Section, TextField } from '../common/fields.tsx';
import './inspector.css';

const AttributeInspector = deferred(async () => (await import('./AttributeInspector.tsx')).AttributeInspector);
const ClassInspector = deferred(async () => (await import('./ClassInspector.tsx')).ClassInspector);
const DependencyInspector = deferred(async () => (await import('./DependencyInspector.tsx')).DependencyInspector);

export function Inspector(): ReactElement {
  const model = useModel();
  const selection = useView((state) => state.selection);
  const schema = schemaOf(model);
  const [id] = selection;
  if (selection.length > 1) return <Several count={selection.length} />;
  if (schema.attributeById.has(id))
    return <AttributeInspector key={id} schema={schema} attribute={schema.attribute(id)} />;
  if (schema.dependencyById.has(id))
    return <DependencyInspector key={id} schema={schema} dependency={schema.dependencyById.get(id)!} />;
  const modelClass = model.classes.find(
    (candidate) => candidate.id === id || candidate.ends.some((end) => end.id === id),
  );
  if (modelClass) return <ClassInspector key={modelClass.id} schema={schema} modelClass={modelClass} />;
  const note = model.notes.find((candidate) => candidate.id === id);
  if (note)
    return (
      <TextField
        key={id}
        label="Text of the note"
        rows={8}
        value={note.text}
        onCommit={(text) => writeNote(id, text)}
      />
    );
  return (
    <>
      <TextField
        label="About this model"
        rows={11}
        value={model.note}
        onCommit={(text) => tryEdit('Describe the model', (current) => ({ ...current, note: text }))}
      />
      <Section title="To begin">
        <ul className="tips">
          <li>Click a bar to observe that state. Click it again to retract.</li>
          <li>Click a card's name to edit its states and probabilities.</li>
          <li>Drag from a card's dot to another card to add a dependency.</li>
          <li>A class's header picks whose posteriors its cards show.</li>
        </ul>
      </Section>
      <div className="row wrap">
        <button className="button" onClick={COMMANDS.examples.run}>
          Examples
        </button>
        <button className="button" onClick={COMMANDS.new.run}>
          New model
        </button>
        <button className="button" onClick={COMMANDS.open.run}>
          Open…
        </button>
      </div>
    </>
  );
}

function Several({ count }: { count: number }): ReactElement {
  const buttons = (ids: Parameters<typeof commandOf>[0][]): ReactElement => (
    <div className="row wrap">
      {ids.map(commandOf).map(({ title, run, isEnabled }) => (
        <button key={title} className="button" disabled={isEnabled?.() === false} onClick={run}>
          {title.replace(/^\w+: /, '')}
        </button>
      ))}
    </div>
  );
  return (
    <>
      <h2>{count} selected</h2>
      <Section title="Align">{buttons(commandsIn('align'))}</Section>
      <Section title="Edit">{buttons(['duplicate', 'collapse', 'delete'])}</Section>
      <Section title="Analyse them together">{buttons(['analyse:fragments', 'analyse:explanation'])}</Section>
    </>
  );
}
