import type { Algebra } from '../tensor/algebra.ts';
import { cellCount, forEachCell, strideOf, unionOf, type Axis } from '../tensor/strides.ts';
import { LOOP_AXIS, LOOP_HEADER } from './loops.ts';

/** A table's axes and the position of its first cell. */
export interface Placed {
  readonly axes: readonly Axis[];
  readonly at: number;
}

/** The plain form of the contraction, for any algebra. `right` is -1 for a projection of `left` alone. */
export function contractPlainly(
  { cells, program }: { cells: Float64Array; program: Int32Array },
  loops: number,
  left: number,
  right: number,
  out: number,
  { combine, project }: Algebra,
): void {
  const resultAxes = program[loops] + program[loops + 1];
  const axisCount = resultAxes + program[loops + 2] + program[loops + 3];
  const states = new Array<number>(axisCount).fill(0);
  const combines = right >= 0;

  /** Moves to the next cell over the axes in [from, to). False once it is back at the first. */
  const advance = (from: number, to: number): boolean => {
    for (let axis = from; axis < to; axis++) {
      const at = loops + LOOP_HEADER + axis * LOOP_AXIS;
      left += program[at + 1];
      right += program[at + 2];
      if (++states[axis] < program[at]) return true;
      left -= program[at + 1] * states[axis];
      right -= program[at + 2] * states[axis];
      states[axis] = 0;
    }
    return false;
  };

  do {
    let total = combines ? combine(cells[left], cells[right]) : cells[left];
    while (advance(resultAxes, axisCount)) {
      total = project(total, combines ? combine(cells[left], cells[right]) : cells[left]);
    }
    cells[out++] = total;
  } while (advance(0, resultAxes));
}

/**
 * Contracts a deterministic table that holds only the state of its last axis (-1 for none) for each
 * combination of the others. That axis is looked up and not looped over, which is what makes wide sums affordable.
 */
export function contractLookup(
  cells: Float64Array,
  lookup: Placed,
  other: Placed | undefined,
  out: Placed,
  { project }: Algebra,
  inLogs: boolean,
): void {
  const outcome = lookup.axes.at(-1)!;
  const inputs = lookup.axes.slice(0, -1);
  const otherAxes = other?.axes ?? [];
  const otherStep = strideOf(otherAxes, outcome);
  const outStep = strideOf(out.axes, outcome);
  const rest = unionOf(lookup.axes, otherAxes).slice(lookup.axes.length);
  cells.fill(inLogs ? -Infinity : 0, out.at, out.at + cellCount(out.axes));
  forEachCell(rest, otherAxes, out.axes, (_, otherStart, outStart) => {
    forEachCell(inputs, otherAxes, out.axes, (row, inOther, inOut) => {
      const state = cells[lookup.at + row];
      if (state < 0) return;
      const value = other ? cells[other.at + otherStart + inOther + state * otherStep] : inLogs ? 0 : 1;
      const target = out.at + outStart + inOut + state * outStep;
      cells[target] = project(cells[target], value);
    });
  });
}
