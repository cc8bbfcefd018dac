import { pickWeighted, type Random } from '../random.ts';
import { FREE, type FlatNetwork } from './flat-network.ts';

/** What some samples add up to: the weighted mean of every state's probability. */
export interface Tally {
  readonly means: Float64Array;
  /** The logarithms of the sum of the samples' weights, and of the sum of their squares. */
  readonly logWeight: number;
  readonly logSquares: number;
}

export interface Sampler {
  draw(samples: number): Tally;
}

/** A state for every variable of a flat network, with the row of its table that its parents select. */
export class JointState {
  readonly states: Int32Array;
  readonly rows: Int32Array;
  private readonly parentStates: number[] = [];

  constructor(
    readonly flat: FlatNetwork,
    readonly random: Random,
  ) {
    this.states = new Int32Array(flat.sizes.length);
    this.rows = new Int32Array(flat.sizes.length);
  }

  /** P(state | parents). The row must be up to date. */
  probability(index: number, state: number): number {
    const { flat } = this;
    return flat.rules[index] ? Number(this.outcome(index) === state) : flat.cells[this.rows[index] + state];
  }

  drawGivenParents(index: number): number {
    const { flat } = this;
    return flat.rules[index]
      ? this.outcome(index)
      : pickWeighted(flat.cells, this.rows[index], flat.sizes[index], this.random());
  }

  findRow(index: number): void {
    const { parents, parentStarts, sizes, tableStarts, rules } = this.flat;
    if (rules[index]) return;
    let row = 0;
    for (let at = parentStarts[index]; at < parentStarts[index + 1]; at++)
      row = row * sizes[parents[at]] + this.states[parents[at]];
    this.rows[index] = tableStarts[index] + row * sizes[index];
  }

  /**
   * Draws every free variable given its parents, and gives the logarithm of the likelihood weight (Fung and Chang,
   * 1989). Links are drawn as an even choice of k, and weighted for that, so that every draw meets its constraint.
   */
  drawAll(): number {
    const { flat, states } = this;
    const wanted = flat.groups.map(({ members, k }) => k - members.filter((member) => flat.fixed[member] === 1).length);
    const left = flat.groups.map(({ members }) => members.filter((member) => flat.fixed[member] === FREE).length);
    let logWeight = 0;
    let weight = 1;
    for (let index = 0; index < states.length; index++) {
      this.findRow(index);
      const group = flat.groupOf[index];
      let factor = 1;
      if (flat.fixed[index] !== FREE) {
        factor = this.probability(index, (states[index] = flat.fixed[index]));
      } else if (group >= 0) {
        const p = this.probability(index, 1);
        const share = wanted[group] / left[group]--;
        const chance = p === 0 || p === 1 ? p : Math.min(1, Math.max(0, share));
        wanted[group] -= states[index] = Number(this.random() < chance);
        factor = states[index] === 1 ? p / chance : (1 - p) / (1 - chance);
      } else {
        states[index] = this.drawGivenParents(index);
      }
      factor *= flat.likelihoods[index]?.[states[index]] ?? 1;
      if (factor < 1e-100) logWeight += Math.log(factor);
      else if ((weight *= factor) < 1e-100 || weight > 1e100) {
        logWeight += Math.log(weight);
        weight = 1;
      }
    }
    return logWeight + Math.log(weight);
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

  private outcome(index: number): number {
    const { parents, parentStarts, rules } = this.flat;
    const start = parentStarts[index];
    for (let at = start; at < parentStarts[index + 1]; at++) this.parentStates[at - start] = this.states[parents[at]];
    return rules[index]!(this.parentStates);
  }
}
