import { HIGHEST, LOWEST } from '../kernels/arena.ts';
import type { PlannedTable } from './schedule.ts';

const COMFORTABLE = 2 ** 64;
/** Products below this are near the end of a double's range, where they lose digits. */
const TINY = 2 ** -1000;
const TOLERATED_ERROR = 2 ** -100;

/**
 * Keeps tables of probabilities within a double's range. Each table carries a power of two, which guards against
 * a table that is small as a whole. A bound on the error from underflow guards against one whose cells lie too far
 * apart: when the bound matters, the caller starts again in logarithms.
 */
export class Scaling {
  /** Per table: exponent, smallest value above zero, largest value, bound on a cell's error. */
  private readonly facts: number[];

  constructor(tableCount: number) {
    this.facts = new Array<number>(4 * tableCount).fill(0.5);
  }

  logScale({ id }: PlannedTable): number {
    return this.facts[4 * id] * Math.LN2;
  }

  /** Takes in a table just computed and measured. False when underflow may have changed it. */
  record(table: PlannedTable, cells: Float64Array, at: number): boolean {
    const { facts } = this;
    let exponent = 0;
    let lowest = table.isLookup ? 1 : cells[LOWEST];
    let highest = table.isLookup ? 1 : cells[HIGHEST];
    let error = 0;
    if (table.left) {
      const a = 4 * table.left.id;
      exponent = facts[a];
      error = facts[a + 3];
      if (table.right) {
        const b = 4 * table.right.id;
        exponent += facts[b];
        error = error * facts[b + 2] + facts[b + 3] * facts[a + 2] + (facts[a + 1] * facts[b + 1] < TINY ? TINY : 0);
      }
      if (error > 0) for (const axis of table.projected) error *= axis.size;
    }
    if (highest > 0 && (highest < 1 / COMFORTABLE || highest > COMFORTABLE)) {
      const shift = Math.max(-1000, Math.round(Math.log2(highest)));
      const factor = 2 ** -shift;
      for (let cell = at; cell < at + table.size; cell++) cells[cell] *= factor;
      exponent += shift;
      lowest *= factor;
      highest *= factor;
      error = error * factor + (lowest < TINY ? TINY : 0);
    }
    const slot = 4 * table.id;
    facts[slot] = exponent;
    facts[slot + 1] = lowest;
    facts[slot + 2] = highest;
    facts[slot + 3] = error;
    return error <= TOLERATED_ERROR * highest;
  }
}
