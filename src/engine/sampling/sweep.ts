import { pickWeighted } from '../random.ts';
import { FREE } from './flat-network.ts';
import type { JointState } from './joint-state.ts';
import { Moves } from './moves.ts';
import { MOST_SWAPS_PER_SWEEP, type Region } from './region.ts';

/** With more children, their product could leave a double's range, and logarithms are added instead. */
const MOST_CHILDREN_MULTIPLIED = 40;
const LONGEST_WALK = 96;

/** The local moves of a Markov chain: Gibbs updates of variables and blocks, and Metropolis-Hastings where those fail. */
export class Sweeper {
  readonly moves: Moves;
  private readonly weights: Float64Array;

  constructor(readonly joint: JointState) {
    this.moves = new Moves(joint);
    this.weights = new Float64Array(joint.flat.sizes.reduce((most, size) => Math.max(most, size), 1));
  }

  /** The variables that move alone add their distributions to `sums`. */
  sweep(region: Region, sums?: Float64Array): void {
    this.drawBlocks(region);
    for (const index of region.alone) this.update(index, sums);
    this.makeMoves(region, region.leading);
  }

  drawBlocks({ blocks }: Region): void {
    const { joint } = this;
    for (const { block, rate } of blocks)
      if (joint.random() < rate && block.eliminate(joint) > -Infinity) block.draw(joint);
  }

  makeMoves(region: Region, variables: readonly number[]): void {
    const { moves, joint } = this;
    const { sizes } = joint.flat;
    for (const index of variables) {
      moves.force(index, (joint.states[index] + 1 + joint.below(sizes[index] - 1)) % sizes[index]);
      moves.settle();
    }
    for (const links of region.links) {
      for (let swap = 0; swap < Math.min(links.length, MOST_SWAPS_PER_SWEEP); swap++) this.swapLinks(links);
    }
    for (let walk = 0; walk < region.tied.length / 6; walk++) this.redrawAlongWalk(region);
  }

  /** Draws a variable given all the others, and counts that whole distribution, which varies less than the draw. */
  private update(index: number, sums: Float64Array | undefined): void {
    const { joint, weights } = this;
    const { sizes, childStarts, offsets } = joint.flat;
    const size = sizes[index];
    let total = childStarts[index + 1] - childStarts[index] <= MOST_CHILDREN_MULTIPLIED ? this.weigh(index) : 0;
    if (!(total > 1e-250)) total = this.weighInLogs(index);
    if (sums && offsets[index] >= 0)
      for (let state = 0; state < size; state++) sums[offsets[index] + state] += weights[state] / total;
    joint.assign(index, pickWeighted(weights, 0, size, joint.random() * total));
  }

  private weigh(index: number): number {
    const { sizes, childStarts, children, childStrides, likelihoods } = this.joint.flat;
    const { states, rows } = this.joint;
    const { cells } = this.joint.tables;
    let total = 0;
    for (let state = 0; state < sizes[index]; state++) {
      const step = state - states[index];
      let weight = cells[rows[index] + state] * (likelihoods[index]?.[state] ?? 1);
      for (let at = childStarts[index]; at < childStarts[index + 1]; at++) {
        weight *= cells[rows[children[at]] + states[children[at]] + step * childStrides[at]];
      }
      total += this.weights[state] = weight;
    }
    return total;
  }

  private weighInLogs(index: number): number {
    const { sizes, childStarts, children, childStrides, likelihoods } = this.joint.flat;
    const { states, rows } = this.joint;
    const { logCells } = this.joint.tables;
    const { weights } = this;
    let top = -Infinity;
    for (let state = 0; state < sizes[index]; state++) {
      const step = state - states[index];
      let sum = logCells[rows[index] + state] + Math.log(likelihoods[index]?.[state] ?? 1);
      for (let at = childStarts[index]; at < childStarts[index + 1]; at++) {
        sum += logCells[rows[children[at]] + states[children[at]] + step * childStrides[at]];
      }
      top = Math.max(top, (weights[state] = sum));
    }
    let total = 0;
    for (let state = 0; state < sizes[index]; state++) total += weights[state] = Math.exp(weights[state] - top);
    return total;
  }

  /** Trades a link that exists for one that does not, which keeps their number at k. */
  private swapLinks(links: readonly number[]): void {
    const { joint, moves } = this;
    const present = links.filter((link) => joint.states[link] === 1);
    if (present.length === 0 || present.length === links.length) return;
    let absent = links[joint.below(links.length)];
    while (joint.states[absent] === 1) absent = links[joint.below(links.length)];
    moves.force(present[joint.below(present.length)], 0);
    moves.force(absent, 1);
    moves.settle();
  }

  /** Draws afresh the tied variables that a random walk meets, which reaches across the edges of blocks. */
  private redrawAlongWalk({ tied, isTied }: Region): void {
    const { joint } = this;
    const { parentStarts, parents, childStarts, children, fixed, groupOf } = joint.flat;
    let index = tied[joint.below(tied.length)];
    for (let steps = 1 + LONGEST_WALK ** joint.random(); steps >= 0; steps--) {
      const isFree = fixed[index] === FREE;
      if (isFree && groupOf[index] < 0) this.moves.redraw(index);
      const parentCount = parentStarts[index + 1] - parentStarts[index];
      // Past an observed variable's children lie other components.
      const choices = parentCount + (isFree ? childStarts[index + 1] - childStarts[index] : 0);
      if (choices === 0) break;
      const choice = joint.below(choices);
      const isUp = choice < parentCount;
      const next = isUp ? parents[parentStarts[index] + choice] : children[childStarts[index] + choice - parentCount];
      if (isTied[next] && !(isUp && fixed[next] !== FREE)) index = next;
    }
    this.moves.settle();
  }
}
