import { IndexedHeap } from '../graph/heap.ts';
import { FREE } from './flat-network.ts';
import type { JointState } from './joint-state.ts';

const UNTOUCHED = 0;
const TOUCHED = 1;
const FORCED = 2;
const REDRAWN = 3;

/**
 * Metropolis-Hastings moves that carry deterministic variables along. A change spreads forwards only as far as it
 * changes something: helpers and functions are drawn again from their CPDs, which cancel from the acceptance ratio.
 */
export class Moves {
  /** Set while a chain looks for its first possible state: a zero then counts as this, and all else as 1. */
  floor = 0;
  private readonly pending: IndexedHeap;
  private readonly roles: Uint8Array;
  private readonly before: Float64Array;
  private readonly touched: number[] = [];
  /** Pairs of a variable and its state before the move. */
  private readonly journal: number[] = [];

  constructor(private readonly joint: JointState) {
    const { length } = joint.states;
    this.pending = new IndexedHeap(length);
    this.roles = new Uint8Array(length);
    this.before = new Float64Array(length);
  }

  /** Adds a variable's new state to the move. The choice must be as likely as its reverse. */
  force(index: number, state: number): void {
    this.touch(index);
    this.roles[index] = FORCED;
    this.change(index, state);
  }

  /** Adds a variable to the move that will be drawn from its CPD. The choice must not depend on the state. */
  redraw(index: number): void {
    this.touch(index);
    this.roles[index] = REDRAWN;
  }

  /**
   * Completes the move, and keeps it or takes it back by Barker's rule, which never makes a chain periodic.
   * Gives the logarithm of its odds.
   */
  settle(): number {
    const { joint, pending, roles, journal } = this;
    const { fixed, follows, likelihoods } = joint.flat;
    let logRatio = 0;
    while (pending.size > 0) {
      const index = pending.pop();
      if (logRatio === -Infinity) continue;
      if (roles[index] === REDRAWN || (roles[index] === TOUCHED && follows[index] && fixed[index] === FREE)) {
        const [old, state] = [joint.states[index], joint.drawGivenParents(index)];
        const likelihood = likelihoods[index];
        if (likelihood) logRatio += Math.log(this.soften(likelihood[state]) / this.soften(likelihood[old]));
        this.change(index, state);
      } else {
        const ratio = this.factor(index) / this.before[index];
        if (ratio !== 1) logRatio += Math.log(ratio);
      }
    }
    if (!(joint.random() * (1 + Math.exp(-logRatio)) < 1)) {
      for (let at = journal.length - 2; at >= 0; at -= 2) joint.assign(journal[at], journal[at + 1]);
    }
    for (const index of this.touched) roles[index] = UNTOUCHED;
    this.touched.length = journal.length = 0;
    return logRatio;
  }

  private factor(index: number): number {
    return this.soften(this.joint.factor(index));
  }

  private soften(weight: number): number {
    return this.floor === 0 ? weight : weight > 0 ? 1 : this.floor;
  }

  private touch(index: number): void {
    if (this.roles[index] !== UNTOUCHED) return;
    const { rules, fixed } = this.joint.flat;
    this.roles[index] = TOUCHED;
    if (!rules[index] || fixed[index] !== FREE) this.before[index] = this.factor(index);
    this.touched.push(index);
    this.pending.set(index, index);
  }

  private change(index: number, state: number): void {
    const { states, flat } = this.joint;
    if (state === states[index]) return;
    for (let at = flat.childStarts[index]; at < flat.childStarts[index + 1]; at++) this.touch(flat.children[at]);
    this.journal.push(index, states[index]);
    this.joint.assign(index, state);
  }
}
