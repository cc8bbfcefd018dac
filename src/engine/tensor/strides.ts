/** Anything that a table can range over. Axes are compared by identity. */
export interface Axis {
  readonly size: number;
}

export function cellCount(axes: readonly Axis[]): number {
  let count = 1;
  for (let i = 0; i < axes.length; i++) count *= axes[i].size;
  return count;
}

/** How far apart a table keeps neighbouring states of an axis: the last axis varies fastest. 0 if it lacks the axis. */
export function strideOf(axes: readonly Axis[], axis: Axis): number {
  let stride = 1;
  for (let i = axes.length - 1; i >= 0; i--) {
    if (axes[i] === axis) return stride;
    stride *= axes[i].size;
  }
  return 0;
}

export function unionOf<A>(first: readonly A[], second: readonly A[]): A[] {
  const union = first.slice();
  for (const axis of second) if (!first.includes(axis)) union.push(axis);
  return union;
}

/** Visits every cell over `axes` in order, with its position in two other tables. */
export function forEachCell(
  axes: readonly Axis[],
  first: readonly Axis[],
  second: readonly Axis[],
  visit: (cell: number, inFirst: number, inSecond: number) => void,
): void {
  const firstStrides = axes.map((axis) => strideOf(first, axis));
  const secondStrides = axes.map((axis) => strideOf(second, axis));
  const states = axes.map(() => 0);
  const count = cellCount(axes);
  for (let cell = 0, inFirst = 0, inSecond = 0; cell < count; cell++) {
    visit(cell, inFirst, inSecond);
    for (let i = axes.length - 1; i >= 0; i--) {
      inFirst += firstStrides[i];
      inSecond += secondStrides[i];
      if (++states[i] < axes[i].size) break;
      inFirst -= firstStrides[i] * states[i];
      inSecond -= secondStrides[i] * states[i];
      states[i] = 0;
    }
  }
}

/** The state of each axis in a cell. */
export function statesOfCell(sizes: readonly number[], cell: number): number[] {
  const states = sizes.map(() => 0);
  for (let i = sizes.length - 1; i >= 0; i--) {
    states[i] = cell % sizes[i];
    cell = Math.floor(cell / sizes[i]);
  }
  return states;
}
