import { tableCpd, type Cpd } from '../engine/network/cpd.ts';
import { cellCount, statesOfCell } from '../engine/tensor/strides.ts';
import { checkTableSize } from './limits.ts';

/** A table for the engine, from a function that gives each row. */
export function tabulate(
  name: string,
  size: number,
  parents: readonly { size: number }[],
  rowOf: (states: number[]) => ArrayLike<number>,
): Cpd {
  const rows = cellCount(parents);
  checkTableSize(name, rows * size);
  const sizes = parents.map((parent) => parent.size);
  const values = new Float64Array(rows * size);
  for (let row = 0; row < rows; row++) values.set(rowOf(statesOfCell(sizes, row)), row * size);
  return tableCpd(name, values, size);
}
