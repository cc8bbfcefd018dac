import type { ReactElement } from 'react';
import { aggregatorOfKind, patchDependency, setConstraint } from '../../model/edits/dependencies.ts';
import { remove } from '../../model/edits/structure.ts';
import type { AggregatorKind, Dependency } from '../../model/model.ts';
import { parseTyped } from '../../model/numbers.ts';
import { describeParents } from '../../model/path-words.ts';
import { classesOf, pathOf } from '../../model/paths.ts';
import { hasParentStates, type Schema } from '../../model/schema.ts';
import { checkCap, printConstraint } from '../../model/syntax.ts';
import { edit, tryEdit } from '../../store/document.ts';
import { CheckField, SelectField, TextField } from '../common/fields.tsx';
import { ParentPreview, PathEditor } from './PathEditor.tsx';

const AGGREGATORS: readonly (readonly [AggregatorKind | undefined, string])[] = [
  [undefined, 'None: there is one parent'],
  ['AVG', 'AVG: the state nearest their mean'],
  ['MODE', 'MODE: the commonest'],
  ['MEDIAN', 'MEDIAN: the middle one'],
  ['MIN', 'MIN: the lowest'],
  ['MAX', 'MAX: the highest'],
  ['MIXTURE', 'MIXTURE: one picked at random'],
  ['EXISTS', 'EXISTS: is any in a state?'],
  ['FORALL', 'FORALL: are all in a state?'],
  ['COUNT', 'COUNT: how many are in a state'],
  ['SUM', 'SUM: their total'],
];

export function DependencyInspector({ schema, dependency }: { schema: Schema; dependency: Dependency }): ReactElement {
  const { id, name, aggregator, constraint, isOptional } = dependency;
  const [parent, child] = [schema.probabilistic(dependency.parent), schema.attribute(dependency.child)];
  const patch = (label: string, change: Partial<Dependency>): boolean =>
    edit(label, (model, say) => patchDependency(model, id, change, say));
  const setCap = (text: string): string | undefined =>
    tryEdit('Change the aggregator', (model, say) =>
      patchDependency(model, id, { aggregator: { ...aggregator!, cap: checkCap(parseTyped(text)) } }, say),
    );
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
          options={AGGREGATORS}
          onChange={(kind) =>
            patch('Change the aggregator', { aggregator: kind ? aggregatorOfKind(kind, parent, aggregator) : null })
          }
        />
      )}
      {!hasParentStates(aggregator) && (
        <div className="pair">
          {aggregator!.state !== undefined && (
            <SelectField
              label="State to look for"
              value={aggregator!.state}
              options={[...parent.states.entries()]}
              onChange={(state) => patch('Change the aggregator', { aggregator: { ...aggregator!, state } })}
            />
          )}
          {aggregator!.cap !== undefined && (
            <TextField label="Up to (or more)" value={String(aggregator!.cap)} onCommit={setCap} />
          )}
        </div>
      )}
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
