import { strideOf, type Axis } from '../tensor/strides.ts';

/*
 * A loop nest is written as integers: four counts (inner and outer result axes, inner and outer projected axes),
 * then size, left stride and right stride for each axis, fastest first. The SIMD kernel turns each of the four
 * groups into a table of offsets, so the split keeps the inner tables in cache and the outer ones short.
 */
export const LOOP_HEADER = 4;
export const LOOP_AXIS = 3;

const INNER_CELLS = 128;
const LONGEST_MERGED_RUN = 512;

/** An upper bound on the integers that describe a nest over this many axes. */
export function loopLength(axisCount: number): number {
  return LOOP_HEADER + LOOP_AXIS * (axisCount + 1);
}

/** An upper bound on the cells that the kernel's offset tables take, at a cell and a half per entry. */
export function scratchCells(largestLoop: number, largestAxis: number): number {
  const inner = Math.min(largestLoop, Math.max(LONGEST_MERGED_RUN, INNER_CELLS * largestAxis));
  return 2 * Math.ceil(1.5 * (inner + largestLoop / INNER_CELLS + 4));
}

export function writeLoops(
  program: Int32Array,
  start: number,
  result: readonly Axis[],
  projected: readonly Axis[],
  left: readonly Axis[],
  right: readonly Axis[],
): void {
  let end = writeGroup(program, start, start + LOOP_HEADER, result, left, right);
  if (program[start] === 0) {
    program[start] = program[end] = 1;
    program[end + 1] = program[end + 2] = 0;
    end += LOOP_AXIS;
  }
  writeGroup(program, start + 2, end, projected, left, right);
}

function writeGroup(
  program: Int32Array,
  counts: number,
  at: number,
  axes: readonly Axis[],
  left: readonly Axis[],
  right: readonly Axis[],
): number {
  let inner = 0;
  let outer = 0;
  for (let i = axes.length - 1, cells = 1; i >= 0; i--) {
    const { size } = axes[i];
    if (size === 1) continue;
    const leftStride = strideOf(left, axes[i]);
    const rightStride = strideOf(right, axes[i]);
    const continuesRun =
      inner === 1 &&
      outer === 0 &&
      cells * size <= LONGEST_MERGED_RUN &&
      leftStride === program[at - 2] * cells &&
      rightStride === program[at - 1] * cells;
    if (continuesRun) {
      program[at - LOOP_AXIS] *= size;
    } else {
      if (cells < INNER_CELLS) inner++;
      else outer++;
      program[at++] = size;
      program[at++] = leftStride;
      program[at++] = rightStride;
    }
    cells *= size;
  }
  program[counts] = inner;
  program[counts + 1] = outer;
  return at;
}
