import type { FlatNetwork } from './flat-network.ts';

/** Numbers for all of a flat network's tables, laid out as its cells: its own, or a variation on them. */
export interface Tables {
  readonly cells: Float64Array;
  readonly logCells: Float64Array;
}

export const tablesOf = (cells: Float64Array): Tables => ({ cells, logCells: cells.map(Math.log) });

/** Changes each cell above zero, and scales the rows to sum to 1 again, so the result is still a Bayesian network. */
export function reweighed({ cells, tables }: FlatNetwork, weightOf: (p: number, width: number) => number): Tables {
  const result = new Float64Array(cells.length);
  for (const { start, length, width } of tables) {
    for (let row = start; row < start + length; row += width) {
      let sum = 0;
      for (let cell = row; cell < row + width; cell++)
        if (cells[cell] > 0) sum += result[cell] = weightOf(cells[cell], width);
      for (let cell = row; sum > 0 && cell < row + width; cell++) result[cell] /= sum;
    }
  }
  return tablesOf(result);
}
