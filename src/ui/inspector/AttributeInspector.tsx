import type { ReactElement } from 'react';
import { moveToClass } from '../../diagram/copying.ts';
import type { ChanceSettings } from '../../model/attributes/chance.ts';
import type { Domain } from '../../model/attributes/domain.ts';
import { ATTRIBUTE_KINDS, attributeKindOf, type AttributeOfKind } from '../../model/attributes/kinds.ts';
import { patchChance, patchColumn, type Say } from '../../model/edits/basics.ts';
import { setKey } from '../../model/edits/data.ts';
import { moveParent } from '../../model/edits/dependencies.ts';
import { setType } from '../../model/edits/states.ts';
import { makePlain, remove } from '../../model/edits/structure.ts';
import type { Attribute, ChanceAttribute, ColumnAttribute, Id, Model } from '../../model/model.ts';
import { isExist, isProbabilistic, type Schema } from '../../model/schema.ts';
import { printAggregator } from '../../model/syntax.ts';
import { edit } from '../../store/document.ts';
import { select } from '../../store/view.ts';
import { connectAttributes } from '../canvas/drawing.ts';
import { CheckField, Section, SelectField } from '../common/fields.tsx';
import { Picker } from '../common/Picker.tsx';
import { DescriptionFields, ListItem, NameField } from './parts.tsx';
import { StatesEditor } from './StatesEditor.tsx';

interface Props<Kind = Attribute> {
  readonly schema: Schema;
  readonly attribute: Kind;
}

/** How the inspector shows one kind of attribute. */
interface KindInspector<Kind> {
  /** Its entries in the Type menu, each with the edit that gives an attribute of any kind that type. */
  readonly types: readonly { type: string; title: string; adopt(model: Model, id: Id, say: Say): Model }[];
  typeOf(attribute: Kind): string;
  Fields(props: Props<Kind>): ReactElement;
}

const DOMAIN_TITLES: Record<Domain['type'], string> = {
  enumerated: 'Named states',
  binary: 'Binary',
  integer: 'Integer range',
  discretized: 'Intervals',
};

const INSPECTORS: { readonly [Name in Attribute['kind']]: KindInspector<AttributeOfKind<Name>> } = {
  chance: {
    types: (Object.keys(DOMAIN_TITLES) as Domain['type'][]).map((type) => ({
      type,
      title: DOMAIN_TITLES[type],
      adopt: (model, id, say) => setType(model, id, type, say),
    })),
    typeOf: ({ type }) => type,
    Fields: ChanceFields,
  },
  column: {
    types: [{ type: 'plain', title: 'Plain column', adopt: makePlain }],
    typeOf: () => 'plain',
    Fields: ColumnFields,
  },
};

export function AttributeInspector({ schema, attribute }: Props): ReactElement {
  const { id, classId } = attribute;
  const { typeOf, Fields }: KindInspector<Attribute> = INSPECTORS[attribute.kind];
  const types = (Object.keys(INSPECTORS) as Attribute['kind'][])
    .filter((kind) => classId || !ATTRIBUTE_KINDS[kind].needsClass)
    .flatMap((kind) => INSPECTORS[kind].types);
  const classes = [
    [null, 'None'] as const,
    ...schema.classes.map((modelClass) => [modelClass.id, modelClass.name] as const),
  ];
  return (
    <>
      <NameField item={attribute} />
      {isExist(attribute) ? (
        <p className="hint">
          Whether a pair of objects is linked. Each pair has this variable, and the pairs are held to the relationship's
          number of links.
        </p>
      ) : (
        <div className="pair">
          <SelectField
            label="Type"
            value={typeOf(attribute)}
            options={types.map(({ type, title }) => [type, title] as const)}
            onChange={(picked) =>
              edit('Change the type', (model, say) => types.find(({ type }) => type === picked)!.adopt(model, id, say))
            }
          />
          <SelectField<Id | null>
            label="Class"
            value={classId}
            options={classes}
            disabled={attributeKindOf(attribute).needsClass}
            onChange={(picked) =>
              edit('Move to a class', (model, say) => moveToClass(model, id, picked, undefined, say))
            }
          />
        </div>
      )}
      <Fields schema={schema} attribute={attribute} />
      <DescriptionFields item={attribute} list="attributes" />
    </>
  );
}

function ChanceFields({ schema, attribute }: Props<ChanceAttribute>): ReactElement {
  const { id, classId, isHidden, isLocked } = attribute;
  const patch = (label: string, change: Partial<ChanceSettings>): boolean =>
    edit(label, (model) => patchChance(model, id, change));
  return (
    <>
      <StatesEditor attribute={attribute} />
      <Parents schema={schema} attribute={attribute} />
      {classId && !attribute.isExist && (
        <CheckField
          label="Hidden: no data are expected"
          checked={isHidden}
          onChange={(checked) => patch('Hide or show', { isHidden: checked || undefined })}
        />
      )}
      <CheckField
        label="Locked: learning leaves it alone"
        checked={isLocked}
        onChange={(checked) => patch('Lock or unlock', { isLocked: checked || undefined })}
      />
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

function ColumnFields({ schema, attribute }: Props<ColumnAttribute>): ReactElement {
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
