import { InputError } from '../error.ts';
import type { Random } from '../random.ts';
import { FREE, type FlatNetwork } from './flat-network.ts';
import { JointState } from './joint-state.ts';
import { planSampling, type SamplingPlan } from './plan.ts';
import { findStart, type Leaning } from './start.ts';
import { Sweeper } from './sweep.ts';
import { tablesOf, type Tables } from './tables.ts';
import { unweightedDraw, type Draw, type Sampler } from './tally.ts';

const START_EFFORT = 3e8;
/** A jump whose log odds stay below this is tried less and less. */
const HOPELESS = -30;
const PATIENCE_PER_ALTERNATIVE = 8;

const EARLY_SWEEPS = [2, 8];

export interface ChainOptions {
  readonly leaning?: Leaning;
  /** The share of the plan's jumps that are tried. */
  readonly jumpShare?: number;
}

/** One Markov chain. */
export class GibbsSampler implements Sampler {
  readonly joint: JointState;
  readonly plan: SamplingPlan;
  private readonly sweeper: Sweeper;
  private readonly jumpShare: number;
  private sweeps = 0;
  private readonly hopelessJumps: Int32Array;

  constructor(
    private readonly flat: FlatNetwork,
    random: Random,
    { leaning, jumpShare = 1 }: ChainOptions = {},
  ) {
    this.jumpShare = jumpShare;
    this.plan = planSampling(flat);
    this.joint = new JointState(flat, ownTables(flat), random);
    this.sweeper = new Sweeper(this.joint);
    this.hopelessJumps = new Int32Array(this.plan.jumps.length);
    const starts = [leaning, undefined, random];
    if (!starts.some((start) => findStart(this.sweeper, this.plan, start, START_EFFORT)))
      throw new InputError('Sampling found no state that agrees with all the evidence, which may be impossible.');
  }

  /** Call after changing the numbers in the flat network's cells. */
  reloadCells(): void {
    sharedTables.delete(this.flat);
    this.joint.tables = ownTables(this.flat);
  }

  draw(sweeps: number): Draw {
    const sums = new Float64Array(this.flat.tallyLength);
    let effort = 0;
    for (let sweep = 0; sweep < sweeps; sweep++) effort += this.sweep(sums);
    return unweightedDraw(this.meansOf(sums, sweeps), sweeps, effort);
  }

  /** Moves every variable, adds one sample to `sums`, and gives the effort spent. */
  sweep(sums: Float64Array): number {
    const { joint, plan } = this;
    const effort = plan.effort + this.jump();
    for (const block of plan.wholes) {
      block.eliminateOnce(joint);
      block.draw(joint, sums);
    }
    this.sweeper.sweep(plan.swept, sums);
    for (const index of plan.uninformed) {
      joint.findRow(index);
      joint.states[index] = joint.drawGivenParents(index);
    }
    for (const index of plan.counted) joint.count(index, sums, 1);
    return effort;
  }

  meansOf(sums: Float64Array, sweeps: number): Float64Array {
    const { fixed, offsets } = this.flat;
    const means = sums.map((sum) => sum / sweeps);
    fixed.forEach((state, index) => state !== FREE && offsets[index] >= 0 && (means[offsets[index] + state] = 1));
    return means;
  }

  private jump(): number {
    const { joint, hopelessJumps } = this;
    let effort = 0;
    this.plan.jumps.forEach(({ jump, rate }, i) => {
      const patience = PATIENCE_PER_ALTERNATIVE * jump.alternatives;
      // A costly jump is tried early too, so that a start in a mode of no weight is left during the burn-in.
      const isEarly = this.jumpShare === 1 && EARLY_SWEEPS.includes(this.sweeps);
      if (!isEarly && joint.random() * Math.max(1, hopelessJumps[i] - patience) >= rate * this.jumpShare) return;
      hopelessJumps[i] = jump.attempt(this.sweeper) < HOPELESS ? hopelessJumps[i] + 1 : 0;
      effort += jump.effort;
    });
    this.sweeps++;
    return effort;
  }
}

const sharedTables = new WeakMap<FlatNetwork, Tables>();

/** Chains share these, so that a block that is drawn whole is summed once for all of them. */
function ownTables(flat: FlatNetwork): Tables {
  return sharedTables.get(flat) ?? sharedTables.set(flat, tablesOf(flat.cells)).get(flat)!;
}
