import { useState, type ReactElement } from 'react';
import { setPath } from '../../model/edits/dependencies.ts';
import type { Dependency } from '../../model/model.ts';
import { formatCount } from '../../model/numbers.ts';
import { describePath, listPath } from '../../model/path-words.ts';
import {
  candidatePaths,
  classesOf,
  constraintOfPath,
  endOf,
  pathOf,
  slotChains,
  stepsFrom,
  type Path,
} from '../../model/paths.ts';
import type { Schema } from '../../model/schema.ts';
import { useAnswer } from '../../store/answer.ts';
import { edit } from '../../store/document.ts';
import { showObject, useView } from '../../store/view.ts';
import { Section, SelectField } from '../common/fields.tsx';
import { Picker } from '../common/Picker.tsx';
import { useJob } from '../common/useJob.tsx';

interface Props {
  readonly schema: Schema;
  readonly dependency: Dependency;
}

const MOST_STEPS = 12;
const spell = (path: Path | undefined): string => JSON.stringify(path) ?? '';

export function PathEditor({ schema, dependency }: Props): ReactElement {
  const [from, to] = classesOf(schema, dependency)!;
  const [steps, setSteps] = useState<Path>();
  const present = pathOf(schema, dependency);
  const use = (path: Path): void => {
    const chains = slotChains(schema, from, to);
    const isSlotChain = chains.length === 1 && spell(chains[0]) === spell(path);
    if (edit('Change the path', (model, say) => setPath(model, dependency.id, isSlotChain ? undefined : path, say)))
      setSteps(undefined);
  };
  if (steps) return <PathBuilder {...{ schema, dependency, steps }} onSteps={setSteps} onUse={use} />;

  const known = [
    ...(present ? [present] : []),
    ...(from === to && dependency.parent !== dependency.child ? [[]] : []),
    ...candidatePaths(schema, from, to),
  ];
  const paths = [...new Map(known.map((path) => [spell(path), path]))];
  const options = paths.map(([key, path]) => [key, describePath(schema, from, path)] as const);
  return (
    <>
      <SelectField
        label="Path"
        value={spell(present)}
        options={
          present ? options : [['', dependency.constraint ? 'As the constraint says' : 'Pick a path'], ...options]
        }
        onChange={(key) => key && use(new Map(paths).get(key)!)}
      />
      <button className="quiet add" onClick={() => setSteps([])}>
        Build a path step by step
      </button>
      {(present ?? dependency.constraint) && <ParentPreview schema={schema} dependency={dependency} />}
    </>
  );
}

function PathBuilder({
  schema,
  dependency,
  steps,
  onSteps,
  onUse,
}: Props & { steps: Path; onSteps(steps: Path | undefined): void; onUse(path: Path): void }): ReactElement {
  const [from, to] = classesOf(schema, dependency)!;
  const here = steps.length > 0 ? endOf(steps.at(-1)!) : from;
  const hasArrived = steps.length > 0 && here === to;
  return (
    <Section title={`From ${schema.class(from).name} to ${schema.class(to).name}, step by step`}>
      <p className="callout" aria-live="polite">
        {describePath(schema, from, steps)}
      </p>
      <div className="row wrap" role="group" aria-label="Next step">
        {(steps.length < MOST_STEPS ? stepsFrom(schema, here) : []).map((step, i) => (
          <button key={i} className="button" onClick={() => onSteps([...steps, step])}>
            {listPath(schema, [step]).slice(schema.class(here).name.length + 1)}
          </button>
        ))}
      </div>
      {hasArrived && <ParentPreview schema={schema} dependency={{ ...dependency, ...constraintOfPath(from, steps) }} />}
      <div className="row">
        <button className="button primary" disabled={!hasArrived} onClick={() => onUse(steps)}>
          Use this path
        </button>
        <button className="button" disabled={steps.length === 0} onClick={() => onSteps(steps.slice(0, -1))}>
          Back
        </button>
        <button className="button" onClick={() => onSteps(undefined)}>
          Cancel
        </button>
      </div>
    </Section>
  );
}

/** The parents that one child object gets. */
export function ParentPreview({ schema, dependency }: Props): ReactElement {
  const { classId } = schema.attribute(dependency.child);
  const object = useView(({ shownObjects }) => (classId && shownObjects[classId]) ?? undefined);
  const { result, error, isWorking } = useJob('analysis', 'preview', [dependency, object]);
  const objects = (): { text: string; value: string }[] =>
    useAnswer.getState().objects[classId!].keys.map((key) => ({ text: key, value: key }));
  const more =
    result && result.count > result.parents.length
      ? ` and ${formatCount(result.count - result.parents.length)} more`
      : '';
  return (
    <Section title="For example, the parents of">
      {result && classId ? (
        <Picker
          label="Object to preview"
          text={result.child}
          options={objects}
          onPick={(key) => showObject(classId, key)}
        />
      ) : (
        <p>{result?.child}</p>
      )}
      <p className={error ? 'error' : 'hint'} data-testid="parent-preview">
        {error ??
          (isWorking
            ? '…'
            : !result
              ? 'There are no objects yet.'
              : result.count === 0
                ? 'It has no parent.'
                : result.parents.join(', ') + more)}
      </p>
    </Section>
  );
}
