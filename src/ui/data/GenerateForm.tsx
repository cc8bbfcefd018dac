import { useState, type FormEvent, type ReactElement } from 'react';
import { withoutSampleFindings } from '../../model/edits/data.ts';
import { sampleClasses } from '../../model/missing-data.ts';
import { edit, useModel } from '../../store/document.ts';
import { CheckField } from '../common/fields.tsx';
import { JobStatus } from '../common/useJob.tsx';
import { useTask } from './useTask.ts';

export function GenerateForm({ onDone }: { onDone(): void }): ReactElement {
  const model = useModel();
  const { classes } = model;
  const [keepsObjects, setKeepsObjects] = useState(false);
  const entities = classes.filter(({ kind }) => kind === 'entity');
  const task = useTask('generate', (tables) => {
    edit('Generate data', (current, say) => withoutSampleFindings(current, { ...current, tables }, say));
    onDone();
  });
  const submit = (event: FormEvent<HTMLFormElement>): void => {
    event.preventDefault();
    const form = new FormData(event.currentTarget);
    const number = (name: string): number => Number(form.get(name));
    const objects = keepsObjects ? undefined : Object.fromEntries(entities.map(({ id }) => [id, number(id)]));
    task.start({ objects, links: number('links'), missing: number('missing') / 100, seed: number('seed') });
  };
  const field = (name: string, label: string, value: number, min: number, max?: number): ReactElement => (
    <label key={name} className="pair">
      <span className="row clip">{label}</span>
      <input type="number" required {...{ name, min, max }} defaultValue={value} />
    </label>
  );
  return (
    <form className="stack" onSubmit={submit}>
      <p className="hint">Values are drawn from the model, and replace the present data. One undo brings those back.</p>
      {sampleClasses(model).size === 0 && (
        <CheckField label="Keep the present objects and links" checked={keepsObjects} onChange={setKeepsObjects} />
      )}
      {!keepsObjects && entities.map(({ id, name }, i) => field(id, `${name} objects`, i === 0 ? 100 : 8, 1))}
      {!keepsObjects && classes.length > entities.length && field('links', 'Links per object', 3, 1, 1000)}
      {field('missing', 'Cells left empty, in %', 0, 0, 100)}
      {field('seed', 'Seed', 1, 0)}
      <JobStatus job={task} />
      {!task.isWorking && <button className="button primary">Generate</button>}
    </form>
  );
}
