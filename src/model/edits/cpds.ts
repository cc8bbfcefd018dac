import { InputError } from '../../engine/error.ts';
import { normalisedRows, sumOf, tableOf } from '../cpd.ts';
import type { ChanceAttribute, Id, Model, NoisyMaxCpd, TableCpd } from '../model.ts';
import { tidyNumber } from '../numbers.ts';
import { isChance, schemaOf, type Schema } from '../schema.ts';
import { hasNoCases, rowsWhere, unfilledTest, withUnfilled } from '../unfilled.ts';
import { patchChance } from './basics.ts';

export type CpdForm = 'table' | 'deterministic' | 'noisyMax';

export const formOf = ({ cpd }: ChanceAttribute): CpdForm =>
  cpd?.kind === 'noisyMax' ? 'noisyMax' : cpd?.isDeterministic ? 'deterministic' : 'table';

/** The rows that the user edits: the table, or a noisy-MAX's row for each parent state and then its leak. */
export function editableRows(schema: Schema, attribute: ChanceAttribute): Float64Array {
  const { id, cpd } = attribute;
  if (cpd?.kind !== 'noisyMax') return tableOf(schema, attribute);
  return Float64Array.from([
    ...schema.dependenciesOf(id).flatMap((dependency) => cpd.effects[dependency.id]),
    ...cpd.leak,
  ]);
}

/** Takes rows in the shape that `editableRows` gives. */
export function noisyMaxOf(schema: Schema, id: Id, order: readonly number[], values: Float64Array): NoisyMaxCpd {
  let end = 0;
  const take = (rows: number): number[] => [...values.subarray(end, (end += rows * order.length))];
  const effects = schema
    .dependenciesOf(id)
    .map((dependency) => [dependency.id, take(schema.columnStates(dependency).length)] as const);
  return { kind: 'noisyMax', order, effects: Object.fromEntries(effects), leak: take(1) };
}

function withRows(model: Model, id: Id, values: Float64Array, isUnfilled: (row: number) => boolean): Model {
  const schema = schemaOf(model);
  const { cpd, states, name } = schema.chance(id);
  if (!values.every((value) => value >= 0 && value < Infinity))
    throw new InputError(`The table of ${name} takes no negative numbers.`);
  const isCertain = (value: number): boolean => value === 0 || value === 1;
  const next: TableCpd | NoisyMaxCpd =
    cpd?.kind === 'noisyMax'
      ? noisyMaxOf(schema, id, cpd.order, values)
      : {
          ...cpd,
          kind: 'table',
          values,
          isDeterministic: (cpd?.isDeterministic && values.every(isCertain)) || undefined,
        };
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

export function reverseStrengths(model: Model, id: Id): Model {
  const { cpd } = schemaOf(model).chance(id);
  return cpd?.kind === 'noisyMax' ? patchChance(model, id, { cpd: { ...cpd, order: cpd.order.toReversed() } }) : model;
}

export function setCpds(model: Model, cpds: Readonly<Record<Id, ChanceAttribute['cpd']>>): Model {
  return {
    ...model,
    attributes: model.attributes.map((attribute) =>
      isChance(attribute) && attribute.id in cpds
        ? { ...attribute, cpd: markedAfter(attribute, cpds[attribute.id]) }
        : attribute,
    ),
  };
}

/** A learnt row with no case is filled only if it was so before, and still holds those numbers. */
function markedAfter(
  { cpd: previous, states: { length: width } }: ChanceAttribute,
  cpd: ChanceAttribute['cpd'],
): ChanceAttribute['cpd'] {
  if (previous?.kind !== 'table' || cpd?.kind !== 'table' || !cpd.cases) return cpd;
  const { cases } = cpd;
  const [before, after] = [previous, cpd].map(({ values }) => normalisedRows(values, width));
  const wasUnfilled = unfilledTest(previous);
  const hasMoved = (row: number): boolean =>
    after.subarray(row * width, (row + 1) * width).some((p, i) => Math.abs(p - before[row * width + i]) > 1e-9);
  return withUnfilled(
    cpd,
    rowsWhere(cases.length, (row) => hasNoCases(cases[row]) && (wasUnfilled(row) || hasMoved(row))),
  );
}
