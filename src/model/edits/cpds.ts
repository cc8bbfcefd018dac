import { InputError } from '../../engine/error.ts';
import { normalisedRows, oneHot, tableOf } from '../cpd.ts';
import type { Attribute, Id, Model, NoisyMaxCpd } from '../model.ts';
import { schemaOf, type Schema } from '../schema.ts';
import { patchAttribute, type Say } from './basics.ts';
import { tidyNumber } from './reshape.ts';

export type CpdForm = 'table' | 'deterministic' | 'noisyMax';

export const formOf = ({ cpd }: Attribute): CpdForm =>
  cpd?.kind === 'noisyMax' ? 'noisyMax' : cpd?.isDeterministic ? 'deterministic' : 'table';

/** The rows that the user edits: the table, or a noisy-MAX's row for each parent state and then its leak. */
export function editableRows(schema: Schema, attribute: Attribute): Float64Array {
  const { id, cpd } = attribute;
  if (cpd?.kind !== 'noisyMax') return tableOf(schema, attribute);
  return Float64Array.from([
    ...schema.dependenciesOf(id).flatMap((dependency) => cpd.effects[dependency.id]),
    ...cpd.leak,
  ]);
}

/** Takes rows in the shape that `editableRows` gives. */
export function setRows(model: Model, id: Id, values: Float64Array): Model {
  const schema = schemaOf(model);
  const { cpd, states, name } = schema.attribute(id);
  if (!values.every((value) => value >= 0 && value < Infinity))
    throw new InputError(`The table of ${name} takes no negative numbers.`);
  if (cpd?.kind !== 'noisyMax') {
    const isDeterministic = cpd?.isDeterministic && values.every((value) => value === 0 || value === 1);
    return patchAttribute(model, id, {
      cpd: { ...cpd, kind: 'table', values, isDeterministic: isDeterministic || undefined },
    });
  }
  let end = 0;
  const take = (rows: number): number[] => [...values.subarray(end, (end += rows * states.length))];
  const effects = schema
    .dependenciesOf(id)
    .map((dependency) => [dependency.id, take(schema.columnStates(dependency).length)] as const);
  return patchAttribute(model, id, { cpd: { ...cpd, effects: Object.fromEntries(effects), leak: take(1) } });
}

export function normalise(model: Model, id: Id): Model {
  const schema = schemaOf(model);
  const attribute = schema.attribute(id);
  return setRows(model, id, normalisedRows(editableRows(schema, attribute), attribute.states.length).map(tidyNumber));
}

export function setForm(model: Model, id: Id, form: CpdForm, say: Say): Model {
  const schema = schemaOf(model);
  const attribute = schema.attribute(id);
  const width = attribute.states.length;
  if (form === 'noisyMax') {
    if (attribute.cpd) say(`The table of ${attribute.name} was replaced by noisy-MAX parameters. Undo brings it back.`);
    return patchAttribute(model, id, { cpd: startingNoisyMax(schema, attribute) });
  }
  const table = tableOf(schema, attribute);
  if (form === 'table') return patchAttribute(model, id, { cpd: { kind: 'table', values: table } });
  const values = new Float64Array(table.length);
  for (let start = 0; start < table.length; start += width) {
    const row = table.subarray(start, start + width);
    values[start + row.indexOf(Math.max(...row))] = 1;
  }
  if (attribute.cpd && values.some((value, i) => value !== table[i]))
    say(`Each row of ${attribute.name} now gives its most probable state.`);
  return patchAttribute(model, id, { cpd: { kind: 'table', values, isDeterministic: true } });
}

const NEUTRAL = /^(no|none|false|absent|off|ok|normal|0|\(none\))$/i;

function startingNoisyMax(schema: Schema, { id, states }: Attribute): NoisyMaxCpd {
  const positions = [...states.keys()];
  const order = NEUTRAL.test(states.at(-1)!) && !NEUTRAL.test(states[0]) ? positions.toReversed() : positions;
  const noEffect = oneHot(states.length, order[0]);
  const effects = schema.dependenciesOf(id).map((dependency) => {
    const labels = schema.columnStates(dependency);
    const neutral = Math.max(
      0,
      labels.findIndex((label) => NEUTRAL.test(label)),
    );
    return [
      dependency.id,
      labels.flatMap((_, i) => (i === neutral ? noEffect : states.map(() => 1 / states.length))),
    ] as const;
  });
  return { kind: 'noisyMax', order, leak: noEffect, effects: Object.fromEntries(effects) };
}

export function reverseStrengths(model: Model, id: Id): Model {
  const { cpd } = schemaOf(model).attribute(id);
  return cpd?.kind === 'noisyMax'
    ? patchAttribute(model, id, { cpd: { ...cpd, order: cpd.order.toReversed() } })
    : model;
}

export function setCpds(model: Model, cpds: Readonly<Record<Id, Attribute['cpd']>>): Model {
  return {
    ...model,
    attributes: model.attributes.map((attribute) =>
      attribute.id in cpds ? { ...attribute, cpd: cpds[attribute.id] } : attribute,
    ),
  };
}
