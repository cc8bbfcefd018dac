import { InputError } from '../error.ts';
import { pickWeighted, type Random } from '../random.ts';
import { FREE, type FlatNetwork } from './flat-network.ts';
import { JointState, type Sampler, type Tally } from './joint-state.ts';
import { Moves } from './moves.ts';

/** With more children, their product could leave a double's range, and logarithms are added instead. */
const MOST_CHILDREN_MULTIPLIED = 40;
const MOST_SWAPS_PER_SWEEP = 16;
const LONGEST_WALK = 96;
const START_EFFORT = 5e6;

/** One Markov chain: Gibbs updates where a variable can move alone, and Metropolis-Hastings moves where it cannot. */
export class GibbsSampler implements Sampler {
  readonly joint: JointState;
  private readonly moves: Moves;
  private logCells: Float64Array;
  private readonly weights: Float64Array;
  /** Free variables with a finding below them: those that move alone, and those that others must follow. */
  private readonly alone: number[] = [];
  private readonly leading: number[] = [];
  /** Those that zeros tie to their neighbours, so that some changes are possible only together. */
  private readonly tied: number[] = [];
  private readonly isTied: Uint8Array;
  private readonly uninformed: number[] = [];
  /** Those whose states are counted as they stand after a sweep. */
  private readonly counted: number[] = [];
  private readonly freeLinks: number[][];

  constructor(
    private readonly flat: FlatNetwork,
    private readonly random: Random,
  ) {
    this.joint = new JointState(flat, random);
    this.moves = new Moves(this.joint);
    this.logCells = flat.cells.map(Math.log);
    this.weights = new Float64Array(flat.sizes.reduce((most, size) => Math.max(most, size), 1));
    this.freeLinks = flat.groups.map(({ members }) => members.filter((member) => flat.fixed[member] === FREE));
    this.isTied = findTied(flat);
    flat.sizes.forEach((size, index) => {
      const children = flat.children.subarray(flat.childStarts[index], flat.childStarts[index + 1]);
      const canMove =
        flat.isInformed[index] &&
        flat.fixed[index] === FREE &&
        !flat.rules[index] &&
        flat.groupOf[index] < 0 &&
        size > 1;
      const isAlone =
        canMove &&
        children.every((child) => !flat.rules[child] && !(flat.follows[child] && flat.fixed[child] === FREE));
      if (canMove) (isAlone ? this.alone : this.leading).push(index);
      if (canMove && this.isTied[index]) this.tied.push(index);
      if (!flat.isInformed[index]) this.uninformed.push(index);
      if (!isAlone && flat.offsets[index] >= 0 && flat.fixed[index] === FREE) this.counted.push(index);
    });
    this.start();
  }

  /** The variables that one sweep draws again. */
  get updatesPerSweep(): number {
    return this.alone.length + this.leading.length + this.uninformed.length;
  }

  /** Call after changing the numbers in the flat network's cells. */
  reloadCells(): void {
    this.logCells = this.flat.cells.map(Math.log);
  }

  draw(sweeps: number): Tally {
    const { flat, joint } = this;
    const sums = new Float64Array(flat.tallyLength);
    for (let sweep = 0; sweep < sweeps; sweep++) {
      for (const index of this.alone) this.update(index, sums);
      this.makeMoves(this.leading);
      for (const index of this.uninformed) {
        joint.findRow(index);
        joint.states[index] = joint.drawGivenParents(index);
      }
      for (const index of this.counted) joint.count(index, sums, 1);
    }
    flat.fixed.forEach(
      (state, index) => state !== FREE && flat.offsets[index] >= 0 && (sums[flat.offsets[index] + state] = sweeps),
    );
    return { means: sums.map((sum) => sum / sweeps), logWeight: Math.log(sweeps), logSquares: Math.log(sweeps) };
  }

  /** Draws a variable given all the others, and counts that whole distribution, which varies less than the draw. */
  private update(index: number, sums: Float64Array): void {
    const { flat, weights } = this;
    const size = flat.sizes[index];
    const hasFewChildren = flat.childStarts[index + 1] - flat.childStarts[index] <= MOST_CHILDREN_MULTIPLIED;
    let total = hasFewChildren ? this.weigh(index) : 0;
    if (!(total > 1e-250)) total = this.weighInLogs(index);
    const offset = flat.offsets[index];
    for (let state = 0; offset >= 0 && state < size; state++) sums[offset + state] += weights[state] / total;
    const drawn = pickWeighted(weights, 0, size, this.random() * total);
    if (drawn !== this.joint.states[index]) this.moves.assign(index, drawn);
  }

  private weigh(index: number): number {
    const { cells, sizes, childStarts, children, childStrides, likelihoods } = this.flat;
    const { states, rows } = this.joint;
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
    const { sizes, childStarts, children, childStrides, likelihoods } = this.flat;
    const { states, rows } = this.joint;
    const { logCells, weights } = this;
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

  private makeMoves(variables: readonly number[]): void {
    const { moves, flat } = this;
    const { states } = this.joint;
    for (const index of variables) {
      moves.force(index, (states[index] + 1 + this.below(flat.sizes[index] - 1)) % flat.sizes[index]);
      moves.settle();
    }
    for (const links of this.freeLinks) {
      for (let swap = 0; swap < Math.min(links.length, MOST_SWAPS_PER_SWEEP); swap++) this.swapLinks(links);
    }
    for (let block = 0; block < this.tied.length / 3; block++) this.redrawBlock();
  }

  /** Trades a link that exists for one that does not, which keeps their number at k. */
  private swapLinks(links: readonly number[]): void {
    const { states } = this.joint;
    const present = links.filter((link) => states[link] === 1);
    if (present.length === 0 || present.length === links.length) return;
    let absent = links[this.below(links.length)];
    while (states[absent] === 1) absent = links[this.below(links.length)];
    this.moves.force(present[this.below(present.length)], 0);
    this.moves.force(absent, 1);
    this.moves.settle();
  }

  /** Draws afresh the tied variables that a random walk meets. */
  private redrawBlock(): void {
    const { parentStarts, parents, childStarts, children, fixed, groupOf } = this.flat;
    let index = this.tied[this.below(this.tied.length)];
    for (let steps = 1 + LONGEST_WALK ** this.random(); steps >= 0; steps--) {
      if (fixed[index] === FREE && groupOf[index] < 0) this.moves.redraw(index);
      const parentCount = parentStarts[index + 1] - parentStarts[index];
      const choices = parentCount + childStarts[index + 1] - childStarts[index];
      if (choices === 0) break;
      const choice = this.below(choices);
      const next =
        choice < parentCount
          ? parents[parentStarts[index] + choice]
          : children[childStarts[index] + choice - parentCount];
      if (this.isTied[next]) index = next;
    }
    this.moves.settle();
  }

  /** Starts from a forward draw. If the evidence rules that out, zeros are softened until a possible state turns up. */
  private start(): void {
    const { joint, moves, flat } = this;
    if (joint.drawAll() > -Infinity) return;
    const movable = [...this.alone, ...this.leading];
    for (let round = 1; round <= Math.max(200, START_EFFORT / flat.sizes.length / 10); round++) {
      moves.floor = 10 ** -(1 + (round % 12));
      this.makeMoves(movable);
      moves.floor = 0;
      if (flat.isInformed.every((isInformed, index) => !isInformed || moves.factor(index) > 0)) return;
      if (round % 24 === 0 && flat.sizes.length < 1000 && joint.drawAll() > -Infinity) return;
    }
    throw new InputError('Sampling found no state that agrees with all the evidence, which may be impossible.');
  }

  private below(count: number): number {
    return Math.floor(this.random() * count);
  }
}

/** Marks each variable whose zeros can forbid a move, with its parents. A follower only passes on such a ban. */
function findTied({
  sizes,
  hasZeros,
  isInformed,
  follows,
  fixed,
  likelihoods,
  parents,
  parentStarts,
}: FlatNetwork): Uint8Array {
  const isTied = new Uint8Array(sizes.length);
  for (let index = sizes.length - 1; index >= 0; index--) {
    const canForbid = !follows[index] || fixed[index] !== FREE || likelihoods[index] !== undefined || isTied[index];
    if (!isInformed[index] || !hasZeros[index] || !canForbid) continue;
    isTied[index] = 1;
    for (let at = parentStarts[index]; at < parentStarts[index + 1]; at++) isTied[parents[at]] = 1;
  }
  return isTied;
}
