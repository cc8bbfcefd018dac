import { Plus, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { linkEntity, remove, renameEnd, setCardinality } from '../../model/edits/structure.ts';
import type { Cardinality, ModelClass } from '../../model/model.ts';
import { formatCount, parseTyped } from '../../model/numbers.ts';
import { isUncertain, type Schema } from '../../model/schema.ts';
import { useAnswer } from '../../store/answer.ts';
import { edit, tryEdit } from '../../store/document.ts';
import { show } from '../../store/view.ts';
import { addShape } from '../canvas/drawing.ts';
import { CheckField, IconButton, Section, SelectField, TextField } from '../common/fields.tsx';
import { Picker } from '../common/Picker.tsx';
import { DescriptionFields, NameField } from './parts.tsx';

interface Props {
  readonly schema: Schema;
  readonly modelClass: ModelClass;
}

export function ClassInspector({ schema, modelClass }: Props): ReactElement {
  const { id, kind, ends } = modelClass;
  const objects = useAnswer((state) => state.objects[id]);
  const count = formatCount(objects?.keys.length ?? 0);
  return (
    <>
      <NameField item={modelClass} />
      {kind === 'relationship' && <Ends schema={schema} modelClass={modelClass} />}
      {ends.length === 2 && <Links schema={schema} modelClass={modelClass} />}
      <div className="row">
        <span className="grow hint">
          {objects?.samples
            ? `No data yet: ${count} samples stand in.`
            : `${count} ${isUncertain(modelClass) ? 'candidate links' : 'objects'}`}
        </span>
        <button className="button" onClick={() => show({ view: 'Data', dataClass: id })}>
          Edit data
        </button>
      </div>
      <button className="quiet add" onClick={() => addShape('attribute')}>
        <Plus /> Add an attribute
      </button>
      <DescriptionFields item={modelClass} list="classes" />
    </>
  );
}

function Ends({ schema, modelClass: { id, ends } }: Props): ReactElement {
  const entities = (): { text: string; value: string }[] =>
    schema.classes.filter(({ kind }) => kind === 'entity').map((entity) => ({ text: entity.name, value: entity.id }));
  return (
    <Section title="Linked entities, with their columns or roles">
      {ends.map((end, i) => (
        <div key={end.id} className="row">
          <span className="grow clip">{schema.class(end.entity).name}</span>
          <TextField
            label={`Column of end ${i + 1}`}
            isBare
            className="grow"
            value={schema.endName(end)}
            onCommit={(text) => tryEdit('Rename a column', (model) => renameEnd(model, id, end.id, text))}
          />
          <IconButton
            label={`Unlink ${schema.class(end.entity).name}`}
            onClick={() => edit('Unlink an entity', (model, say) => remove(model, [end.id], say))}
          >
            <X />
          </IconButton>
        </div>
      ))}
      <Picker
        label="Link an entity"
        text="Link an entity"
        className="quiet add"
        options={entities}
        onPick={(entity) => edit('Link an entity', (model) => linkEntity(model, id, entity))}
      />
    </Section>
  );
}

function Links({ schema, modelClass }: Props): ReactElement {
  const { id, ends, cardinality, k } = modelClass;
  const [first, second] = ends.map((end) =>
    ends[0].entity === ends[1].entity ? schema.endName(end) : schema.class(end.entity).name,
  );
  const set = (picked: Cardinality, links = k): string | undefined =>
    tryEdit('Change the cardinality', (model, say) => setCardinality(model, id, picked, links, say));
  const pick = (picked: Cardinality): boolean =>
    edit('Change the cardinality', (model, say) => setCardinality(model, id, picked, k, say));
  const certain = [
    ['m:n', 'Many to many'],
    ['n:1', `Each ${first} has one ${second}`],
    ['1:n', `Each ${second} has one ${first}`],
    ['1:1', 'One to one'],
  ] as const;
  const uncertain = [
    ['n:k', `Each ${first} has`],
    ['k:n', `Each ${second} has`],
  ] as const;
  return (
    <>
      <CheckField
        label="Uncertain: the links are unknown"
        isSwitch
        checked={isUncertain(modelClass)}
        onChange={(checked) => pick(checked ? (cardinality === '1:n' ? 'k:n' : 'n:k') : 'm:n')}
      />
      {isUncertain(modelClass) ? (
        <div className="pair">
          <SelectField<Cardinality> label="Side" value={cardinality} options={uncertain} onChange={pick} />
          <TextField
            label="Exactly this many links"
            value={String(k)}
            onCommit={(text) => set(cardinality, parseTyped(text))}
          />
        </div>
      ) : (
        <SelectField<Cardinality> label="Cardinality" value={cardinality} options={certain} onChange={pick} />
      )}
    </>
  );
}
