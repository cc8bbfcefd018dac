import { statesOfCell } from '../../engine/tensor/strides.ts';
import { normalisedRows, oneHot, sumOf, tableOf } from '../cpd.ts';
import type { ChanceAttribute, Id, Model, NoisyMaxCpd, TableCpd } from '../model.ts';
import { EXACT_FIT, fitNoisyMax, isNeutral } from '../noisy-fit.ts';
import { formatNumber } from '../numbers.ts';
import { schemaOf, type Schema } from '../schema.ts';
import { rowsWhere, unfilledTest, withUnfilled } from '../unfilled.ts';
import { patchChance, type Say } from './basics.ts';
import { noisyMaxOf, type CpdForm } from './cpds.ts';

/** A table written to two decimals is this far from the noisy-MAX that it was computed from. */
const ROUNDING = 0.005;
const NEUTRAL = /^(no|none|false|absent|off|ok|normal|0|\(none\))$/i;

/** Carries the numbers into another form, or fits it to them and says how well. */
export function setForm(model: Model, id: Id, form: CpdForm, say: Say): Model {
  const schema = schemaOf(model);
  const convert = { table: asTable, deterministic: asDeterministic, noisyMax: asNoisyMax }[form];
  return patchChance(model, id, { cpd: convert(schema, schema.chance(id), say) });
}

function asTable(schema: Schema, attribute: ChanceAttribute): TableCpd {
  const { id, cpd } = attribute;
  if (cpd?.kind === 'table') return { ...cpd, isDeterministic: undefined };
  const values = tableOf(schema, attribute);
  const [sizes, isUnfilled] = [schema.columnSizes(id), unfilledTest(cpd)];
  const restsOnUnfilled = (row: number): boolean =>
    isUnfilled(sumOf(sizes)) || statesOfCell(sizes, row).some((state, i) => isUnfilled(sumOf(sizes, 0, i) + state));
  return withUnfilled({ kind: 'table', values }, rowsWhere(schema.rowCount(id), restsOnUnfilled));
}

function asDeterministic(schema: Schema, attribute: ChanceAttribute, say: Say): TableCpd {
  const width = attribute.states.length;
  const table = asTable(schema, attribute);
  const [given, wasUnfilled] = [normalisedRows(table.values, width), unfilledTest(table)];
  const values = new Float64Array(given.length);
  const unfilled: number[] = [];
  let misfit = 0;
  for (let row = 0; row * width < given.length; row++) {
    const chances = given.subarray(row * width, (row + 1) * width);
    const most = Math.max(...chances);
    values[row * width + chances.indexOf(most)] = 1;
    if (wasUnfilled(row) || chances.indexOf(most) !== chances.lastIndexOf(most)) unfilled.push(row);
    if (!wasUnfilled(row)) misfit = Math.max(misfit, 1 - most);
  }
  if (misfit > 0)
    say(
      `Each row of ${attribute.name} now gives its most probable state, which moves a probability by up to ${formatNumber(misfit, 2)}. Undo brings the numbers back.`,
    );
  return withUnfilled({ kind: 'table', values, isDeterministic: true }, unfilled);
}

function asNoisyMax(schema: Schema, attribute: ChanceAttribute, say: Say): NoisyMaxCpd {
  const { id, name, states, cpd } = attribute;
  if (cpd?.kind === 'noisyMax') return cpd;
  const positions = [...states.keys()];
  const order = NEUTRAL.test(states.at(-1)!) && !NEUTRAL.test(states[0]) ? positions.toReversed() : positions;
  if (!cpd) return startingNoisyMax(schema, attribute, order);
  const [count, wasUnfilled] = [schema.rowCount(id), unfilledTest(cpd)];
  const filled = rowsWhere(count, (row) => !wasUnfilled(row));
  const rows = filled.length > 0 ? filled : rowsWhere(count, () => true);
  const { misfit, values, aloneIn, ...fit } = fitNoisyMax(cpd.values, schema.columnSizes(id), rows, order);
  const form = states.length === 2 ? 'noisy-OR' : 'noisy-MAX';
  if (filled.length > 0 && misfit >= EXACT_FIT)
    say(
      `The table of ${name} is not exactly a ${form}. The fitted one is off by up to ${formatNumber(misfit, 2)} in a probability. Undo brings the table back.`,
    );
  if (fit.order.some((state, i) => state !== order[i]))
    say(
      `To match the table of ${name}, its states rank ${fit.order.map((state) => states[state]).join(' < ')}: the causes bring about ${states[fit.order.at(-1)!]}.`,
    );
  return withUnfilled(
    noisyMaxOf(schema, id, fit.order, values),
    rowsWhere(
      aloneIn.length,
      (cause) => (misfit > ROUNDING && !isNeutral(aloneIn, cause)) || wasUnfilled(aloneIn[cause]),
    ),
  );
}

function startingNoisyMax(schema: Schema, attribute: ChanceAttribute, order: readonly number[]): NoisyMaxCpd {
  const { id, states } = attribute;
  const noEffect = oneHot(states.length, order[0]);
  const effects = schema.dependenciesOf(id).flatMap((dependency) => {
    const labels = schema.columnStates(dependency);
    const neutral = Math.max(
      0,
      labels.findIndex((label) => NEUTRAL.test(label)),
    );
    return labels.map((_, i) => (i === neutral ? noEffect : states.map(() => 1 / states.length)));
  });
  const rows = [...effects, noEffect];
  // That a neutral state has no effect is what the form means, and no guess.
  return withUnfilled(
    noisyMaxOf(schema, id, order, Float64Array.from(rows.flat())),
    rowsWhere(rows.length, (row) => effects[row] !== noEffect),
  );
}
