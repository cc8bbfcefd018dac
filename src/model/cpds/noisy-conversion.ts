import { formatNumber } from '../numbers.ts';
import { oneHot, rowsWhere } from '../rows.ts';
import { unfilledTest } from '../unfilled.ts';
import type { TableCpd } from './kind.ts';
import { EXACT_FIT, fitNoisyMax, isNeutral, type NoisyFit } from './noisy-fit.ts';
import type { Shape } from './shape.ts';

/** A table written to two decimals is this far from the noisy-MAX that it was computed from. */
const ROUNDING = 0.005;
const NEUTRAL = /^(no|none|false|absent|off|ok|normal|0|\(none\))$/i;

type NoisyRows = Pick<NoisyFit, 'order' | 'values'> & { readonly unfilled: readonly number[] };

/** Fits a noisy-MAX to a table and says how well. With no table, it guesses from the states' names. */
export function noisyRowsFor(table: TableCpd | null, shape: Shape, say: (notice: string) => void): NoisyRows {
  const { name, states, sizes, rowCount: count } = shape;
  const positions = [...states.keys()];
  const order = NEUTRAL.test(states.at(-1)!) && !NEUTRAL.test(states[0]) ? positions.toReversed() : positions;
  if (!table) return startingRows(shape, order);
  const wasUnfilled = unfilledTest(table);
  const filled = rowsWhere(count, (row) => !wasUnfilled(row));
  const rows = filled.length > 0 ? filled : rowsWhere(count, () => true);
  const { misfit, values, aloneIn, ...fit } = fitNoisyMax(table.values, sizes, rows, order);
  const form = states.length === 2 ? 'noisy-OR' : 'noisy-MAX';
  if (filled.length > 0 && misfit >= EXACT_FIT)
    say(
      `The table of ${name} is not exactly a ${form}. The fitted one is off by up to ${formatNumber(misfit, 2)} in a probability. Undo brings the table back.`,
    );
  if (fit.order.some((state, i) => state !== order[i]))
    say(
      `To match the table of ${name}, its states rank ${fit.order.map((state) => states[state]).join(' < ')}: the causes bring about ${states[fit.order.at(-1)!]}.`,
    );
  const isGuess = (cause: number): boolean =>
    (misfit > ROUNDING && !isNeutral(aloneIn, cause)) || wasUnfilled(aloneIn[cause]);
  return { order: fit.order, values, unfilled: rowsWhere(aloneIn.length, isGuess) };
}

function startingRows({ states, columns }: Shape, order: readonly number[]): NoisyRows {
  const noEffect = oneHot(states.length, order[0]);
  const effects = columns.flatMap(({ states: labels }) => {
    const named = labels.findIndex((label) => NEUTRAL.test(label));
    return labels.map((_, i) => (i === Math.max(0, named) ? noEffect : states.map(() => 1 / states.length)));
  });
  const rows = [...effects, noEffect];
  // That a neutral state has no effect is what the form means, and no guess.
  const unfilled = rowsWhere(rows.length, (row) => effects[row] !== noEffect);
  return { order, values: Float64Array.from(rows.flat()), unfilled };
}
