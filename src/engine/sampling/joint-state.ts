import { pickWeighted, type Random } from '../random.ts';
import { FREE, type FlatNetwork } from './flat-network.ts';
import type { Tables } from './tables.ts';

/** A state for every variable of a flat network, with the row of its table that its parents select. */
export class JointState {
  readonly states: Int32Array;
  readonly rows: Int32Array;
  private readonly parentStates: number[] = [];

  constructor(
    readonly flat: FlatNetwork,
    public tables: Tables,
    readonly random: Random,
  ) {
    this.states = new Int32Array(flat.sizes.length);
    this.rows = new Int32Array(flat.sizes.length);
  }

  /** P(state | parents). The row must be up to date. */
  probability(index: number, state: number): number {
    return this.flat.rules[index] ? Number(this.outcome(index) === state) : this.tables.cells[this.rows[index] + state];
  }

  /** What a variable's present state adds to the weight of the whole. */
  factor(index: number): number {
    const state = this.states[index];
    return this.probability(index, state) * (this.flat.likelihoods[index]?.[state] ?? 1);
  }

  drawGivenParents(index: number): number {
    const { flat } = this;
    return flat.rules[index]
      ? this.outcome(index)
      : pickWeighted(this.tables.cells, this.rows[index], flat.sizes[index], this.random());
  }

  findRow(index: number): void {
    const { parents, parentStarts, sizes, tableStarts, rules } = this.flat;
    if (rules[index]) return;
    let row = 0;
    for (let at = parentStarts[index]; at < parentStarts[index + 1]; at++)
      row = row * sizes[parents[at]] + this.states[parents[at]];
    this.rows[index] = tableStarts[index] + row * sizes[index];
  }

  /** Sets a state, and keeps the rows of the informed children up to date. */
  assign(index: number, state: number): void {
    const { states, rows, flat } = this;
    const step = state - states[index];
    if (step === 0) return;
    states[index] = state;
    for (let at = flat.childStarts[index]; at < flat.childStarts[index + 1]; at++)
      rows[flat.children[at]] += step * flat.childStrides[at];
  }

  /**
   * Visits the variables, parents first, and gives each free one the state that `choose` picks. For a link, that gets
   * the chance with which an even choice of k would take it, so that every draw can meet its constraint.
   */
  assignForwards(choose: (index: number, chanceOfLink?: number) => number): void {
    const { flat, states } = this;
    const wanted = flat.groups.map(({ members, k }) => k - members.filter((member) => flat.fixed[member] === 1).length);
    const left = flat.groups.map(({ members }) => members.filter((member) => flat.fixed[member] === FREE).length);
    for (let index = 0; index < states.length; index++) {
      this.findRow(index);
      const group = flat.groupOf[index];
      if (flat.fixed[index] !== FREE) {
        states[index] = flat.fixed[index];
      } else if (group < 0) {
        states[index] = choose(index);
      } else {
        const p = this.probability(index, 1);
        const share = wanted[group] / left[group]--;
        wanted[group] -= states[index] = choose(index, p === 0 || p === 1 ? p : Math.min(1, Math.max(0, share)));
      }
    }
  }

  /** Counts a variable's state. One that no finding bears on counts its whole row, which varies less. */
  count(index: number, sums: Float64Array, weight: number): void {
    const { offsets, isInformed, rules, sizes, cells } = this.flat;
    const offset = offsets[index];
    if (offset < 0) return;
    if (isInformed[index] || rules[index]) sums[offset + this.states[index]] += weight;
    else
      for (let state = 0; state < sizes[index]; state++)
        sums[offset + state] += weight * cells[this.rows[index] + state];
  }

  below(count: number): number {
    return Math.floor(this.random() * count);
  }

  private outcome(index: number): number {
    const { parents, parentStarts, rules } = this.flat;
    const start = parentStarts[index];
    for (let at = start; at < parentStarts[index + 1]; at++) this.parentStates[at - start] = this.states[parents[at]];
    return rules[index]!(this.parentStates);
  }
}
