import { MOST_ARENA_BYTES, RESERVED_CELLS } from '../kernels/arena.ts';
import { loopLength, scratchCells } from '../kernels/loops.ts';
import type { Schedule } from './schedule.ts';

export const DEFAULT_MEMORY_BUDGET = 2 * 1024 ** 3;
export const MOST_MEMORY_BUDGET = 4 * 1024 ** 3;

/** The bytes that a plan may use, of those asked for. */
export const usableBytes = (budget: number = DEFAULT_MEMORY_BUDGET): number => Math.min(budget, MOST_ARENA_BYTES);

/** Past this, touching fresh pages costs more than keeping every table for the next run saves. */
const MOST_KEPT_BYTES = 512 * 1024 ** 2;

/** Where everything lies in the arena. Positions count cells, except `loops`, which counts integers. */
export interface MemoryPlan {
  readonly bytes: number;
  /** True when no table is freed, so a later run recomputes only what changed. */
  readonly keepsAll: boolean;
  readonly positions: readonly number[];
  readonly loops: readonly number[];
  readonly scratch: number;
}

// The SIMD kernels read and write pairs of cells.
const padded = (cells: number): number => 2 * Math.ceil(cells / 2);

export function planMemory(schedule: Schedule, budget: number = DEFAULT_MEMORY_BUDGET): MemoryPlan {
  const loops: number[] = [];
  let integers = 2 * RESERVED_CELLS;
  let largestLoop = 1;
  let largestAxis = 1;
  for (const { axes, projected, left, size, cost } of schedule.tables) {
    loops.push(integers);
    if (left) {
      integers += loopLength(axes.length + projected.length);
      largestLoop = Math.max(largestLoop, size, cost / size);
    } else {
      for (const axis of axes) largestAxis = Math.max(largestAxis, axis.size);
    }
  }
  const scratch = padded(integers / 2);
  const start = scratch + scratchCells(largestLoop, largestAxis);

  const positions: number[] = [];
  let end = start;
  for (const { size } of schedule.tables) {
    positions.push(end);
    end += padded(size);
  }
  const keepsAll = end * 8 <= Math.min(budget, MOST_KEPT_BYTES);
  if (!keepsAll) end = reuseFreedSpace(schedule, positions, start);
  return { bytes: end * 8, keepsAll, positions, loops, scratch };
}

const SMALL_TABLE = 64;

/** Places each table in the first gap that fits. Small ones go through a pool per size, which keeps the gaps few. */
function reuseFreedSpace({ operations }: Schedule, positions: number[], start: number): number {
  const gaps = [{ start, end: Infinity }];
  const pools = Array.from({ length: SMALL_TABLE + 1 }, (): number[] => []);
  let peak = start;
  for (const { kind, table } of operations) {
    const size = padded(table.size);
    if (kind === 'store') continue;
    if (kind === 'free') {
      if (size <= SMALL_TABLE) pools[size].push(positions[table.id]);
      else release(gaps, positions[table.id], positions[table.id] + size);
    } else if (size <= SMALL_TABLE && pools[size].length > 0) {
      positions[table.id] = pools[size].pop()!;
    } else {
      const index = gaps.findIndex((gap) => gap.end - gap.start >= size);
      if (index < 0) return Infinity;
      positions[table.id] = gaps[index].start;
      peak = Math.max(peak, (gaps[index].start += size));
      if (gaps[index].start === gaps[index].end) gaps.splice(index, 1);
    }
  }
  return peak;
}

function release(gaps: { start: number; end: number }[], start: number, end: number): void {
  let index = gaps.findIndex((gap) => gap.start >= end);
  if (gaps[index].start === end) end = gaps.splice(index, 1)[0].end;
  if (index > 0 && gaps[index - 1].end === start) start = gaps.splice(--index, 1)[0].start;
  gaps.splice(index, 0, { start, end });
}
