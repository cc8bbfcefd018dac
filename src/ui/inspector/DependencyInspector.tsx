import type { ReactElement } from 'react';
import type { Parameter } from '../../model/aggregators/kind.ts';
import { AGGREGATOR_NAMES, AGGREGATORS, withParameter, type AggregatorName } from '../../model/aggregators/kinds.ts';
import type { Edit } from '../../model/edits/basics.ts';
import { aggregatorOfKind, patchDependency, setConstraint } from '../../model/edits/dependencies.ts';
import { remove } from '../../model/edits/structure.ts';
import type { Aggregator, Dependency, Id } from '../../model/model.ts';
import { parseTyped } from '../../model/numbers.ts';
import { describeParents } from '../../model/path-words.ts';
import { classesOf, pathOf } from '../../model/paths.ts';
import { hasParentStates, type Schema } from '../../model/schema.ts';
import { checkCap, printConstraint } from '../../model/syntax.ts';
import { edit, tryEdit } from '../../store/document.ts';
import { CheckField, SelectField, TextField } from '../common/fields.tsx';
import { ParentPreview, PathEditor } from './PathEditor.tsx';

const CHOICES: readonly (readonly [AggregatorName | undefined, string])[] = [
  [undefined, 'None: there is one parent'],
  ...AGGREGATOR_NAMES.map((name) => [name, `${name}: ${AGGREGATORS[name].words}`] as const),
];

export function DependencyInspector({ schema, dependency }: { schema: Schema; dependency: Dependency }): ReactElement {
  const { id, name, aggregator, constraint, isOptional } = dependency;
  const [parent, child] = [schema.probabilistic(dependency.parent), schema.attribute(dependency.child)];
  const patch = (label: string, change: Partial<Dependency>): boolean =>
    edit(label, (model, say) => patchDependency(model, id, change, say));
  const isRelational = parent.classId !== null || aggregator !== null || isOptional;
  return (
    <>
      <p className="callout">
        <strong>{schema.fullName(child.id)}</strong> depends on {parent.classId && 'the '}
        <strong>{parent.name}</strong>
        {parent.classId && ` of ${describeParents(schema, dependency)}`}.
      </p>
      {classesOf(schema, dependency) ? (
        <PathEditor schema={schema} dependency={dependency} />
      ) : (
        parent.classId && <ParentPreview schema={schema} dependency={dependency} />
      )}
      {isRelational && (
        <SelectField
          label="Aggregator"
          value={aggregator?.kind}
          options={CHOICES}
          onChange={(kind) =>
            patch('Change the aggregator', { aggregator: kind ? aggregatorOfKind(kind, parent, aggregator) : null })
          }
        />
      )}
      {aggregator && <Parameters id={id} aggregator={aggregator} states={parent.states} />}
      {isRelational && hasParentStates(aggregator) && (
        <CheckField
          label="Optional: there may be no parent"
          checked={isOptional}
          onChange={(checked) => patch('Allow no parent', { isOptional: checked })}
        />
      )}
      <TextField
        label="Name of the dependency"
        placeholder="Used in messages"
        value={name}
        onCommit={(text) => void patch('Rename', { name: text.trim() })}
      />
      {parent.classId && (
        <details open={constraint !== null && !pathOf(schema, dependency)}>
          <summary className="hint">Type the constraint</summary>
          <div className="stack tight">
            <TextField
              label="Constraint"
              isBare
              className="code"
              rows={4}
              placeholder="A.pk=r.a_id,r.b_id=B.pk"
              value={constraint ? printConstraint(schema, constraint) : ''}
              onCommit={(text) => tryEdit('Change the constraint', (model, say) => setConstraint(model, id, text, say))}
            />
            <p className="hint">
              Conditions X.a=Y.b or X.a!=Y.b, with commas between. Class:role is another copy of a class. Empty means
              the shortest path.
            </p>
          </div>
        </details>
      )}
      <button className="button" onClick={() => edit('Remove a dependency', (model, say) => remove(model, [id], say))}>
        Remove this dependency
      </button>
    </>
  );
}

function Parameters({
  id,
  aggregator,
  states,
}: {
  id: Id;
  aggregator: Aggregator;
  states: readonly string[];
}): ReactElement | null {
  const setting =
    (parameter: Parameter, value: () => number): Edit =>
    (model, say) =>
      patchDependency(model, id, { aggregator: withParameter(aggregator, parameter, value()) }, say);
  const fields: Record<Parameter, ReactElement> = {
    state: (
      <SelectField
        key="state"
        label="State to look for"
        value={aggregator.state!}
        options={[...states.entries()]}
        onChange={(state) =>
          edit(
            'Change the aggregator',
            setting('state', () => state),
          )
        }
      />
    ),
    cap: (
      <TextField
        key="cap"
        label="Up to (or more)"
        value={String(aggregator.cap)}
        onCommit={(text) =>
          tryEdit(
            'Change the aggregator',
            setting('cap', () => checkCap(parseTyped(text))),
          )
        }
      />
    ),
  };
  const { parameters } = AGGREGATORS[aggregator.kind];
  return parameters.length > 0 ? <div className="pair">{parameters.map((parameter) => fields[parameter])}</div> : null;
}
