import { sumOf } from '../../model/rows.ts';

/** Gives a row's new numbers. `left` and `right` are the selected columns. */
export type RowOperation = (row: Float64Array, left: number, right: number) => ArrayLike<number>;

const rounded = (value: number): number => Number(value.toFixed(12));

export const uniformRow: RowOperation = (row) => row.map(() => 1 / row.length);

/** The selected cells share what the others leave of 1. */
export const complementRow: RowOperation = (row, left, right) => {
  const rest = Math.max(0, 1 - sumOf(row) + sumOf(row, left, right - left + 1));
  return row.map((value, column) => (column < left || column > right ? value : rounded(rest / (right - left + 1))));
};

/** Evenly over all distributions, in thousandths that sum to exactly 1. */
export const randomRow: RowOperation = (row) => {
  const units = row.length > 50 ? 1e6 : 1000;
  const cuts = [
    0,
    ...Array.from({ length: row.length - 1 }, () => Math.round(Math.random() * units)).sort((a, b) => a - b),
    units,
  ];
  return row.map((_, column) => (cuts[column + 1] - cuts[column]) / units);
};

export function applyToRows(
  values: Float64Array,
  width: number,
  rows: Iterable<number>,
  change: (row: Float64Array) => ArrayLike<number>,
): Float64Array {
  const result = values.slice();
  for (const row of rows) result.set(change(values.subarray(row * width, (row + 1) * width)), row * width);
  return result;
}
