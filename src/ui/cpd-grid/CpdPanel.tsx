import { useMemo, type ReactElement } from 'react';
import { editableRows } from '../../model/cpd.ts';
import { CPD_KINDS, CPD_NAMES, cpdKindOf, cpdNameOf } from '../../model/cpds/kinds.ts';
import { normalise, setCpdKind, setRows } from '../../model/edits/cpds.ts';
import { moveParent } from '../../model/edits/dependencies.ts';
import { setLocal } from '../../model/edits/fragments.ts';
import { moveState } from '../../model/edits/states.ts';
import { LIMITS } from '../../model/limits.ts';
import type { ChanceAttribute, ModelFragment } from '../../model/model.ts';
import { tidyNumber } from '../../model/numbers.ts';
import { normalisedRows } from '../../model/rows.ts';
import { isProbabilistic, schemaOf, type Schema } from '../../model/schema.ts';
import { unfilledTest } from '../../model/unfilled.ts';
import { edit, tryEdit, useDocument } from '../../store/document.ts';
import { useView } from '../../store/view.ts';
import { SelectField } from '../common/fields.tsx';
import { CpdGrid } from './CpdGrid.tsx';
import { CPD_EDITORS, editorOf } from './editors.tsx';

/** The table of the selected attribute, or of the selected arrow's child. In a fragment, a local table takes its place. */
export function CpdPanel(): ReactElement {
  const schema = useDocument(({ model }) => schemaOf(model));
  const selected = useView(({ selection }) => (selection.length === 1 ? selection[0] : ''));
  const focused = useView((state) => state.fragment);
  const fragment = useDocument(({ model }) => model.fragments.find(({ id }) => id === focused));
  const attribute = schema.attributeById.get(schema.dependencyById.get(selected)?.child ?? selected);
  if (!attribute || !isProbabilistic(attribute))
    return <p className="empty">Select an attribute to edit its probabilities.</p>;
  if (fragment?.locals[attribute.id])
    return <LocalGrid key={attribute.id} schema={schema} attribute={attribute} fragment={fragment} />;
  return <ModelGrid key={attribute.id} schema={schema} attribute={attribute} />;
}

function ModelGrid({ schema, attribute }: { schema: Schema; attribute: ChanceAttribute }): ReactElement {
  const { id, states, cpd } = attribute;
  const editor = editorOf(cpd);
  const fits = cpdKindOf(cpd).isParametric || schema.rowCount(id) * states.length <= LIMITS.tableCells;
  const values = useMemo(() => (fits ? editableRows(schema, attribute) : undefined), [fits, schema, attribute]);
  const isUnfilled = useMemo(() => unfilledTest(cpd), [cpd]);
  const forms = CPD_NAMES.filter((name) => CPD_KINDS[name].convert).map(
    (name) => [name, CPD_EDITORS[name].title(states.length)] as const,
  );
  const head = (
    <>
      <strong className="clip">{schema.fullName(id)}</strong>
      <SelectField
        label="Form of the CPD"
        isBare
        value={editor.shownAs ?? cpdNameOf(cpd)}
        options={forms}
        onChange={(picked) => edit('Change the form of a CPD', (model, say) => setCpdKind(model, id, picked, say))}
      />
      {editor.controls?.(cpd, attribute)}
    </>
  );
  if (!values) {
    return (
      <>
        <div className="toolbar">{head}</div>
        <p className="empty">
          With this many parents a table is too large to hold. A noisy-MAX needs only a row for each parent's state.
        </p>
      </>
    );
  }
  return (
    <CpdGrid
      {...{ schema, attribute, values, isUnfilled }}
      style={editor}
      parents={schema.dependenciesOf(id)}
      cases={editor.cases?.(cpd)}
      onValues={(label, next, rows) => tryEdit(label, (model) => setRows(model, id, next, rows))}
      onNormalise={() => edit('Normalise', (model) => normalise(model, id))}
      onMoveParent={(from, to) => edit('Reorder parents', (model, say) => moveParent(model, id, from, to, say))}
      onMoveState={(from, to) => edit('Reorder states', (model, say) => moveState(model, id, from, to, say))}
    >
      {head}
    </CpdGrid>
  );
}

function LocalGrid({
  schema,
  attribute,
  fragment,
}: {
  schema: Schema;
  attribute: ChanceAttribute;
  fragment: ModelFragment;
}): ReactElement {
  const local = fragment.locals[attribute.id];
  const onValues = (label: string, values: Float64Array): string | undefined =>
    tryEdit(label, (model) => setLocal(model, fragment, attribute.id, { ...local, values }));
  return (
    <CpdGrid
      {...{ schema, attribute }}
      values={local.values}
      parents={local.dependencies.map((id) => schema.dependencyById.get(id)!)}
      onValues={onValues}
      onNormalise={() => onValues('Normalise', normalisedRows(local.values, attribute.states.length).map(tidyNumber))}
    >
      <strong className="clip">
        {schema.fullName(attribute.id)}, local to {fragment.name}
      </strong>
    </CpdGrid>
  );
}
