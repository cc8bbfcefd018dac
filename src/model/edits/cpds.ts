import { InputError } from '../../engine/error.ts';
import { editableRows } from '../cpd.ts';
import type { TableCpd } from '../cpds/kind.ts';
import { CPD_KINDS, cpdKindOf, cpdNameOf, type Cpd, type CpdName } from '../cpds/kinds.ts';
import type { Shape } from '../cpds/shape.ts';
import type { Id, Model } from '../model.ts';
import { tidyNumber } from '../numbers.ts';
import { normalisedRows, rowsWhere, sumOf } from '../rows.ts';
import { isChance, schemaOf } from '../schema.ts';
import { unfilledTest, withUnfilled } from '../unfilled.ts';
import { patchChance, type Say } from './basics.ts';

function withRows(model: Model, id: Id, values: Float64Array, isUnfilled: (row: number) => boolean): Model {
  const schema = schemaOf(model);
  const { cpd, states, name } = schema.chance(id);
  if (!values.every((value) => value >= 0 && value < Infinity))
    throw new InputError(`The table of ${name} takes no negative numbers.`);
  const next = cpdKindOf(cpd).withRows(cpd, schema.shapeOf(id), values);
  return patchChance(model, id, { cpd: withUnfilled(next, rowsWhere(values.length / states.length, isUnfilled)) });
}

/** Takes rows in the shape that `editableRows` gives. `filled` are those that the user gave or accepted; by default, all. */
export function setRows(model: Model, id: Id, values: Float64Array, filled?: Iterable<number>): Model {
  const [given, wasUnfilled] = [filled && new Set(filled), unfilledTest(schemaOf(model).chance(id).cpd)];
  return withRows(model, id, values, (row) => given !== undefined && !given.has(row) && wasUnfilled(row));
}

/** Scaling fills no row, and one of zeros comes out with made-up numbers. */
export function normalise(model: Model, id: Id): Model {
  const schema = schemaOf(model);
  const attribute = schema.chance(id);
  const [values, width] = [editableRows(schema, attribute), attribute.states.length];
  const wasUnfilled = unfilledTest(attribute.cpd);
  const isUnfilled = (row: number): boolean => wasUnfilled(row) || sumOf(values, row * width, width) === 0;
  return withRows(model, id, normalisedRows(values, width).map(tidyNumber), isUnfilled);
}

/** Carries the numbers into another kind of CPD, or fits that to them and says how well. */
export function setCpdKind(model: Model, id: Id, name: CpdName, say: Say): Model {
  const schema = schemaOf(model);
  const [{ cpd }, shape] = [schema.chance(id), schema.shapeOf(id)];
  if (cpdNameOf(cpd) === name) return model;
  return patchChance(model, id, { cpd: CPD_KINDS[name].convert?.(cpd && asTable(cpd, shape), shape, say) ?? null });
}

/** A row of the table is unfilled if any row that it follows from is. */
function asTable(cpd: Cpd, shape: Shape): TableCpd {
  const [{ expand, layout }, isUnfilled] = [cpdKindOf(cpd), unfilledTest(cpd)];
  const table: TableCpd = { kind: 'table', values: expand(cpd, shape) };
  return withUnfilled(
    table,
    rowsWhere(shape.rowCount, (row) => layout.behind(shape, row).some(isUnfilled)),
  );
}

export function setCpds(model: Model, cpds: Readonly<Record<Id, Cpd>>): Model {
  const attributes = model.attributes.map((attribute) =>
    isChance(attribute) && attribute.id in cpds ? { ...attribute, cpd: cpds[attribute.id] } : attribute,
  );
  return { ...model, attributes };
}
