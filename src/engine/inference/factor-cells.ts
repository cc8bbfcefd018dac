import { weightOf } from './observation.ts';
import type { ReducedVariable } from './reduced-variable.ts';

/** Writes a variable's CPD, cut down to the possible states and weighted by its observation. A lookup holds outcomes. */
export function writeFactor(node: ReducedVariable, isLookup: boolean, cells: Float64Array, at: number): void {
  const { variable, cpd } = node.family;
  const { parents, states, size } = node;
  let end = at;
  if (cpd.table && size === variable.size && parents.every(isWhole)) {
    cells.set(cpd.table, at);
    end += cpd.table.length;
  } else {
    const rows = new RowCursor(parents, variable.size);
    const positions = isLookup ? positionsOf(node) : undefined;
    do {
      if (cpd.table) {
        for (let i = 0; i < size; i++) cells[end++] = cpd.table[rows.start + states[i]];
      } else {
        const outcome = cpd.rule!(rows.states);
        if (positions) cells[end++] = positions[outcome];
        else for (let i = 0; i < size; i++) cells[end++] = states[i] === outcome ? 1 : 0;
      }
    } while (rows.next());
  }
  // With one state left, the finding's weight is a constant, which the plan accounts for.
  if (node.finding === undefined || size === 1) return;
  for (let i = 0; i < size; i++) {
    const weight = weightOf(node.finding, states[i]);
    if (weight !== 1) for (let cell = at + i; cell < end; cell += size) cells[cell] *= weight;
  }
}

const isWhole = (node: ReducedVariable): boolean => node.size === node.family.variable.size;

/** For each of a variable's states, its place among those still possible, or -1. */
function positionsOf(node: ReducedVariable): number[] {
  const positions = new Array<number>(node.family.variable.size).fill(-1);
  node.states.forEach((state, position) => (positions[state] = position));
  return positions;
}

/** Steps through the rows of a CPD in which every parent is in a possible state. */
export class RowCursor {
  /** Each parent's state. */
  readonly states: number[] = [];
  /** Each parent's place among its possible states. */
  readonly positions: number[] = [];
  /** The row's first cell. */
  start = 0;

  constructor(
    private readonly parents: readonly ReducedVariable[],
    private readonly rowLength: number,
  ) {
    for (const { states, family } of parents) {
      this.states.push(states[0]);
      this.positions.push(0);
      this.start = this.start * family.variable.size + states[0];
    }
    this.start *= rowLength;
  }

  next(): boolean {
    const { parents, states, positions } = this;
    for (let i = parents.length - 1, stride = this.rowLength; i >= 0; stride *= parents[i--].family.variable.size) {
      const position = (positions[i] = positions[i] + 1 < parents[i].size ? positions[i] + 1 : 0);
      const state = parents[i].states[position];
      this.start += (state - states[i]) * stride;
      states[i] = state;
      if (position > 0) return true;
    }
    return false;
  }
}
