import type { ReactElement } from 'react';
import { moveToClass } from '../../diagram/copying.ts';
import type { ChanceSettings } from '../../model/attributes/chance.ts';
import type { Domain } from '../../model/attributes/domain.ts';
import { patchChance, patchColumn } from '../../model/edits/basics.ts';
import { setKey } from '../../model/edits/data.ts';
import { moveParent } from '../../model/edits/dependencies.ts';
import { setType } from '../../model/edits/states.ts';
import { makePlain, remove } from '../../model/edits/structure.ts';
import type { Attribute, ColumnAttribute, Id } from '../../model/model.ts';
import { isColumn, isExist, isProbabilistic, type Schema } from '../../model/schema.ts';
import { printAggregator } from '../../model/syntax.ts';
import { edit } from '../../store/document.ts';
import { select } from '../../store/view.ts';
import { connectAttributes } from '../canvas/drawing.ts';
import { CheckField, Section, SelectField } from '../common/fields.tsx';
import { Picker } from '../common/Picker.tsx';
import { DescriptionFields, ListItem, NameField } from './parts.tsx';
import { StatesEditor } from './StatesEditor.tsx';

const TYPES: readonly (readonly [Domain['type'] | 'plain', string])[] = [
  ['enumerated', 'Named states'],
  ['binary', 'Binary'],
  ['integer', 'Integer range'],
  ['discretized', 'Intervals'],
  ['plain', 'Plain column'],
];

interface Props {
  readonly schema: Schema;
  readonly attribute: Attribute;
}

export function AttributeInspector({ schema, attribute }: Props): ReactElement {
  const { id, classId } = attribute;
  const type = isColumn(attribute) ? 'plain' : attribute.type;
  const patch = (label: string, change: Partial<ChanceSettings>): boolean =>
    edit(label, (model) => patchChance(model, id, change));
  const classes = [
    [null, 'None'] as const,
    ...schema.classes.map((modelClass) => [modelClass.id, modelClass.name] as const),
  ];
  return (
    <>
      <NameField item={attribute} />
      {isExist(attribute) && (
        <p className="hint">
          Whether a pair of objects is linked. Each pair has this variable, and the pairs are held to the relationship's
          number of links.
        </p>
      )}
      {!isExist(attribute) && (
        <div className="pair">
          <SelectField<Domain['type'] | 'plain'>
            label="Type"
            value={type}
            options={classId ? TYPES : TYPES.slice(0, -1)}
            onChange={(picked) =>
              edit('Change the type', (model, say) =>
                picked === 'plain' ? makePlain(model, id, say) : setType(model, id, picked, say),
              )
            }
          />
          <SelectField<Id | null>
            label="Class"
            value={classId}
            options={classes}
            disabled={type === 'plain'}
            onChange={(picked) =>
              edit('Move to a class', (model, say) => moveToClass(model, id, picked, undefined, say))
            }
          />
        </div>
      )}
      {isProbabilistic(attribute) ? (
        <>
          <StatesEditor attribute={attribute} />
          <Parents schema={schema} attribute={attribute} />
          {classId && !isExist(attribute) && (
            <CheckField
              label="Hidden: no data are expected"
              checked={attribute.isHidden}
              onChange={(checked) => patch('Hide or show', { isHidden: checked || undefined })}
            />
          )}
          <CheckField
            label="Locked: learning leaves it alone"
            checked={attribute.isLocked}
            onChange={(checked) => patch('Lock or unlock', { isLocked: checked || undefined })}
          />
        </>
      ) : (
        <PlainColumn schema={schema} attribute={attribute} />
      )}
      <DescriptionFields item={attribute} list="attributes" />
    </>
  );
}

function Parents({ schema, attribute: { id } }: Props): ReactElement {
  const parents = schema.dependenciesOf(id);
  const onMove = (from: number, to: number): boolean =>
    edit('Reorder parents', (model, say) => moveParent(model, id, from, to, say));
  const options = (): { text: string; value: Id }[] =>
    schema.attributes.filter(isProbabilistic).map((other) => ({ text: schema.fullName(other.id), value: other.id }));
  return (
    <Section title="Parents">
      {parents.map((dependency, i) => {
        const { parent, aggregator } = dependency;
        const name = schema.fullName(parent);
        return (
          <ListItem
            key={dependency.id}
            list="parents"
            name={name}
            position={i}
            count={parents.length}
            onMove={onMove}
            onRemove={() => edit('Remove a parent', (model, say) => remove(model, [dependency.id], say))}
          >
            <button className="link" onClick={() => select([dependency.id])}>
              <span className="clip">
                {aggregator ? `${printAggregator(aggregator, schema.probabilistic(parent), String)} ${name}` : name}
              </span>
            </button>
          </ListItem>
        );
      })}
      <Picker
        label="Add a parent"
        text="Add a parent"
        className="quiet add"
        options={options}
        onPick={(parent) => connectAttributes(parent, id)}
      />
    </Section>
  );
}

function PlainColumn({ schema, attribute }: Props & { attribute: ColumnAttribute }): ReactElement {
  const { id, isKey } = attribute;
  const entities = [
    [undefined, 'Nothing'] as const,
    ...schema.classes.filter(({ kind }) => kind === 'entity').map((entity) => [entity.id, entity.name] as const),
  ];
  return (
    <>
      <p className="hint">
        A column with no probabilities: a name, a key, or the key of another entity, which paths can then follow.
      </p>
      <CheckField
        label="It is the key of its class"
        checked={isKey}
        onChange={(checked) => edit('Change the key', (model) => setKey(model, id, checked))}
      />
      {!isKey && (
        <SelectField<Id | undefined>
          label="Refers to"
          value={schema.referenced(attribute)?.id}
          options={entities}
          onChange={(references) => edit('Change a foreign key', (model) => patchColumn(model, id, { references }))}
        />
      )}
    </>
  );
}
