import { listOf } from '../../engine/error.ts';
import { statesOfCell } from '../../engine/tensor/strides.ts';
import { normalisedRows, oneHot, sumOf, tableOf } from '../cpd.ts';
import { checkTableSize } from '../limits.ts';
import type { Attribute, Dependency, Id, LocalCpd, Model, NoisyMaxCpd, TableCpd } from '../model.ts';
import { hasParentStates, isProbabilistic, schemaOf, type Schema } from '../schema.ts';
import type { Say } from './basics.ts';

/** For each new position, the old one, or -1 for something new. */
export type Origins = readonly number[];

export interface StateChange {
  readonly attribute: Id;
  readonly origins: Origins;
}

/** A column of a new table: which old column it continues (-1 for none), and where its states come from. */
interface ColumnOrigin {
  readonly column: number;
  readonly states: Origins;
}

interface Remapping {
  readonly oldSizes: readonly number[];
  readonly oldWidth: number;
  readonly columns: readonly ColumnOrigin[];
  readonly states: Origins;
}

const identity = (length: number): number[] => Array.from({ length }, (_, i) => i);
const isIdentity = (origins: Origins, length: number): boolean =>
  origins.length === length && origins.every((old, i) => old === i);

/** Carries every CPD's numbers over an edit to the structure. */
export function reshape(before: Model, after: Model, say: Say, change?: StateChange): Model {
  const [old, schema] = [schemaOf(before), schemaOf(after)];
  const remappingOf = (id: Id, had: readonly Dependency[], has: readonly Dependency[]): Remapping | undefined => {
    const oldWidth = old.attribute(id).states.length;
    const oldSizes = had.map((dependency) => old.columnStates(dependency).length);
    const states = change?.attribute === id ? change.origins : identity(oldWidth);
    const columns = has.map((dependency) => columnOrigin(old, schema, had, dependency, change));
    const isSame =
      columns.length === had.length && columns.every((to, i) => to.column === i && isIdentity(to.states, oldSizes[i]));
    return isSame && isIdentity(states, oldWidth) ? undefined : { oldSizes, oldWidth, columns, states };
  };

  const averaged: string[] = [];
  const attributes = after.attributes.map((attribute): Attribute => {
    const { id } = attribute;
    const previous = old.attributeById.get(id);
    if (!previous || !isProbabilistic(previous) || !isProbabilistic(attribute)) return attribute;
    const [had, has] = [old.dependenciesOf(id), schema.dependenciesOf(id)];
    const remapping = remappingOf(id, had, has);
    // A uniform attribute stays so without numbers, unless a new state must start at 0.
    if (!remapping || (!previous.cpd && !remapping.states.includes(-1))) return attribute;
    if (previous.cpd?.kind === 'noisyMax')
      return { ...attribute, cpd: remapNoisyMax(previous.cpd, had, has, remapping) };
    checkTableSize(schema.fullName(id), schema.rowCount(id) * attribute.states.length);
    const lost = had.filter((_, i) => !remapping.columns.some(({ column }) => column === i));
    if (lost.length > 0)
      averaged.push(`${attribute.name} over ${listOf(lost.map(({ parent }) => old.attribute(parent).name))}`);
    return { ...attribute, cpd: remapCpd(tableOf(old, previous), previous.cpd?.isDeterministic === true, remapping) };
  });
  if (averaged.length > 0) say(`Averaged the rows of ${listOf(averaged, 4)}.`);

  const fragments = after.fragments.map((fragment) => {
    const members = fragment.attributes.filter(
      (id) => schema.attributeById.has(id) && isProbabilistic(schema.attribute(id)),
    );
    const locals: Record<Id, LocalCpd> = {};
    for (const id of members.filter((member) => member in fragment.locals)) {
      const { dependencies, values } = fragment.locals[id];
      const has = schema.dependenciesOf(id).filter((dependency) => dependencies.includes(dependency.id));
      const had = dependencies.map((dependency) => old.dependencyById.get(dependency)!);
      const remapping = remappingOf(id, had, has);
      locals[id] = {
        dependencies: has.map((dependency) => dependency.id),
        values: remapping ? remapTable(values, remapping) : values,
      };
    }
    return { ...fragment, attributes: members, locals };
  });
  return { ...after, attributes, fragments };
}

function columnOrigin(
  old: Schema,
  schema: Schema,
  had: readonly Dependency[],
  now: Dependency,
  change?: StateChange,
): ColumnOrigin {
  const column = had.findIndex(({ id }) => id === now.id);
  const labels = schema.columnStates(now);
  if (column < 0) return { column, states: labels.map(() => -1) };
  const oldLabels = old.columnStates(had[column]);
  if (hasParentStates(now.aggregator) && hasParentStates(had[column].aggregator)) {
    const states =
      change?.attribute === now.parent ? change.origins : identity(schema.attribute(now.parent).states.length);
    return {
      column,
      states: now.isOptional ? [...states, had[column].isOptional ? oldLabels.length - 1 : -1] : states,
    };
  }
  // A count's last state means "or more", so it also stands for every count that a higher cap adds.
  const isCounted = now.aggregator?.cap !== undefined && had[column].aggregator?.cap !== undefined;
  const states = labels.map((label, i) => (isCounted ? Math.min(i, oldLabels.length - 1) : oldLabels.indexOf(label)));
  return { column: states.some((state) => state >= 0) ? column : -1, states };
}

/** A row over new states. It keeps its sum when a state goes, unless nothing is left of it. */
function remapRow(row: ArrayLike<number>, states: Origins): number[] {
  const total = sumOf(row);
  const kept = states.map((old) => (old < 0 ? 0 : row[old]));
  const keptTotal = sumOf(kept);
  const survivors = states.filter((old) => old >= 0).length;
  if (keptTotal === 0) return states.map((old) => (survivors === 0 ? 1 / states.length : old < 0 ? 0 : 1 / survivors));
  return survivors === row.length ? kept : kept.map((value) => tidyNumber((value * total) / keptTotal));
}

/** Drops the last digits' noise, so that an average of 0.1 and 0.2 reads 0.15. */
export const tidyNumber = (value: number): number => Number(value.toPrecision(15));

function remapTable(values: Float64Array, { oldSizes, oldWidth, columns, states }: Remapping): Float64Array {
  const strides = oldSizes.map((_, i) => oldSizes.slice(i + 1).reduce((product, size) => product * size, 1));
  let lostOffsets = [0];
  oldSizes.forEach((size, i) => {
    if (columns.some(({ column }) => column === i)) return;
    lostOffsets = lostOffsets.flatMap((offset) => identity(size).map((state) => offset + state * strides[i]));
  });
  const source = lostOffsets.length > 1 ? normalisedRows(values, oldWidth) : values;
  const sizes = columns.map((column) => column.states.length);
  const result = new Float64Array(sizes.reduce((product, size) => product * size, states.length)).fill(
    1 / states.length,
  );
  for (let row = 0; row * states.length < result.length; row++) {
    const oldRow = statesOfCell(sizes, row).reduce((sum, state, i) => {
      const { column, states: origins } = columns[i];
      return column < 0 ? sum : origins[state] < 0 ? NaN : sum + origins[state] * strides[column];
    }, 0);
    if (Number.isNaN(oldRow)) continue;
    const mean = identity(oldWidth).map((state) => {
      const sum = lostOffsets.reduce((partial, offset) => partial + source[(oldRow + offset) * oldWidth + state], 0);
      return lostOffsets.length > 1 ? tidyNumber(sum / lostOffsets.length) : sum;
    });
    result.set(remapRow(mean, states), row * states.length);
  }
  return result;
}

function remapCpd(old: Float64Array, wasDeterministic: boolean, remapping: Remapping): TableCpd {
  const values = remapTable(old, remapping);
  const isDeterministic = wasDeterministic && values.every((value) => value === 0 || value === 1);
  return { kind: 'table', values, ...(isDeterministic && { isDeterministic }) };
}

function remapNoisyMax(
  cpd: NoisyMaxCpd,
  had: readonly Dependency[],
  has: readonly Dependency[],
  remapping: Remapping,
): NoisyMaxCpd {
  const { states, columns, oldWidth } = remapping;
  const survivors = cpd.order.map((old) => states.indexOf(old)).filter((state) => state >= 0);
  const order = [...survivors, ...identity(states.length).filter((state) => states[state] < 0)];
  const effects = has.map(({ id }, i): [Id, number[]] => {
    const rows = columns[i].column < 0 ? [] : cpd.effects[had[columns[i].column].id];
    const rowOf = (old: number): number[] =>
      old < 0 ? oneHot(states.length, order[0]) : remapRow(rows.slice(old * oldWidth, (old + 1) * oldWidth), states);
    return [id, columns[i].states.flatMap(rowOf)];
  });
  return { kind: 'noisyMax', order, leak: remapRow(cpd.leak, states), effects: Object.fromEntries(effects) };
}
