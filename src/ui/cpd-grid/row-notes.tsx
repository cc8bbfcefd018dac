import { formatNumber } from '../../model/numbers.ts';
import { ROW_TOLERANCE, sumOf } from '../../model/rows.ts';
import { FEW_CASES, hasNoCases } from '../../model/unfilled.ts';
import type { PinnedColumn } from '../sheet/Sheet.tsx';

/** From a row in sight to the table's. */
type RowOf = (row: number) => number;

export const sumColumn = (values: Float64Array, width: number, rowOf: RowOf): PinnedColumn => ({
  header: 'Sum',
  width: 76,
  look(row) {
    const total = sumOf(values, rowOf(row) * width, width);
    return Math.abs(total - 1) > ROW_TOLERANCE
      ? { text: formatNumber(total, 5), className: 'is-bad', title: 'This row does not sum to 1. Inference scales it.' }
      : { text: '1' };
  },
});

export const casesColumn = (cases: Float64Array, rowOf: RowOf): PinnedColumn => ({
  header: 'Cases',
  width: 76,
  look(row) {
    const count = cases[rowOf(row)];
    const text = String(Number(count.toFixed(1)));
    if (hasNoCases(count)) return { text: 'none', className: 'is-notable', title: 'The data had no case for this row' };
    return count < FEW_CASES
      ? { text: `only ${text}`, className: 'is-notable', title: 'This row was learnt from few cases' }
      : { text, title: 'The cases behind this row when it was learnt' };
  },
});

export const unfilledColumn = (isUnfilled: (row: number) => boolean, onAccept: () => void): PinnedColumn => ({
  header: (
    <button
      className="link"
      aria-label="Accept all unfilled rows"
      title="Keep the made-up numbers as your own. To accept one row, type one of its numbers."
      onClick={onAccept}
    >
      Accept all
    </button>
  ),
  width: 92,
  look: (row) =>
    isUnfilled(row)
      ? { text: 'unfilled', className: 'is-notable', title: 'Nobody has filled this row. Made-up numbers stand in.' }
      : { text: '' },
});
