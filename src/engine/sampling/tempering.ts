import type { Random } from '../random.ts';
import type { FlatNetwork } from './flat-network.ts';
import { GibbsSampler } from './gibbs.ts';
import { JointState } from './joint-state.ts';
import { findStart, randomLeaning, type Leaning } from './start.ts';
import { Sweeper } from './sweep.ts';
import { reweighed } from './tables.ts';
import { unweightedDraw, type Draw, type Sampler } from './tally.ts';

/** A copy of the chain in the network whose tables are raised to a power below 1, which flattens them. */
interface Replica {
  readonly power: number;
  readonly sweeper: Sweeper;
}

const MOST_REPLICAS = 32;
/** For one sweep of all the replicas. */
const MOST_EFFORT = 3e5;
/** For their states and tables. */
const MOST_NUMBERS = 2 ** 22;
const FIRST_REPLICAS = 8;
/** The samples after which the powers are set anew. They lie within what is discarded as burn-in. */
const ADAPTATIONS = [8, 24, 64];
/** The root of the symmetric divergence between neighbours. At 1, about half of the swaps succeed. */
const SPACING = 1;
const MOST_SWEEPS_PER_SAMPLE = 8;

/**
 * A Markov chain with non-reversible parallel tempering (Syed, Bouchard-Côté, Deligiannidis and Doucet, 2022).
 * Replicas in ever flatter networks cross freely between modes, and hand their states down by swaps.
 */
export class TemperedSampler implements Sampler {
  readonly chain: GibbsSampler;
  private readonly mostReplicas: number;
  private replicas: Replica[] = [];
  /** By replica and component: the mean of minus the log odds of a swap with the next colder one. */
  private divergences: Float64Array[] = [];
  private samples = 0;

  constructor(
    private readonly flat: FlatNetwork,
    random: Random,
    leaning?: Leaning,
  ) {
    this.chain = new GibbsSampler(flat, random, { leaning });
    const { variables, effort } = this.chain.plan.tempered;
    const numbers = flat.cells.length + 2 * flat.sizes.length;
    this.mostReplicas =
      variables.length === 0 ? 0 : Math.floor(Math.min(MOST_REPLICAS, MOST_EFFORT / effort, MOST_NUMBERS / numbers));
    const count = Math.min(FIRST_REPLICAS, this.mostReplicas);
    this.setPowers(Array.from({ length: count }, (_, i) => (i < count - 1 ? 0.6 ** (i + 1) : 0)));
  }

  draw(samples: number): Draw {
    const { chain } = this;
    const sums = new Float64Array(this.flat.tallyLength);
    let [effort, sweeps] = [0, 0];
    for (let sample = 0; sample < samples; sample++) {
      const hotEffort = this.replicas.length * chain.plan.tempered.effort;
      // The chain itself gets a fair share of the time, since it alone is counted.
      const own = Math.max(1, Math.min(MOST_SWEEPS_PER_SAMPLE, Math.round(hotEffort / chain.plan.effort / 4)));
      for (let sweep = 0; sweep < own; sweep++, sweeps++) effort += chain.sweep(sums);
      for (const { sweeper } of this.replicas) sweeper.sweep(chain.plan.tempered);
      this.swapNeighbours();
      effort += 1.3 * hotEffort;
      if (ADAPTATIONS.includes(++this.samples)) this.adapt();
    }
    return unweightedDraw(chain.meansOf(sums, sweeps), samples, effort);
  }

  private swapNeighbours(): void {
    const { chain, replicas, samples } = this;
    const isAdapting = samples < ADAPTATIONS.at(-1)!;
    for (let level = samples % 2; level < replicas.length; level += 2) {
      const [cold, hot] = [replicas[level - 1]?.sweeper.joint ?? chain.joint, replicas[level].sweeper.joint];
      chain.plan.temperedFactors.forEach((factors, component) => {
        const logOdds = this.logGain(factors, cold, hot) + this.logGain(factors, hot, cold);
        if (isAdapting) this.divergences[level][component] -= logOdds;
        if (cold.random() < Math.exp(logOdds)) trade(factors, cold, hot);
      });
    }
  }

  /** How much likelier `joint`'s states are under the other's tables than under its own. */
  private logGain(factors: readonly number[], { states, rows, tables }: JointState, other: JointState): number {
    let gain = 0;
    for (const factor of factors) {
      if (this.flat.rules[factor]) continue;
      const cell = rows[factor] + states[factor];
      gain += other.tables.logCells[cell] - tables.logCells[cell];
    }
    return gain;
  }

  /** Spaces the powers evenly by the divergences seen. With too few replicas to reach 0, the ladder stops short. */
  private adapt(): void {
    const swaps = (this.samples - (ADAPTATIONS[ADAPTATIONS.indexOf(this.samples) - 1] ?? 0)) / 2;
    const powers = [1, ...this.replicas.map(({ power }) => power)];
    const gaps = this.divergences.map((sums) => Math.sqrt(sums.reduce((a, b) => Math.max(a, b / swaps), 0.01)));
    const total = gaps.reduce((sum, gap) => sum + gap, 0);
    const count = Math.min(this.mostReplicas, Math.max(2, Math.ceil(total / SPACING)));
    // Only the last ladder may stop short: an earlier one would not measure the part that it left out.
    const step = this.samples === ADAPTATIONS.at(-1) ? Math.min(total / count, 2 * SPACING) : total / count;
    this.setPowers(
      Array.from({ length: count }, (_, i) => {
        let [level, left] = [0, (i + 1) * step];
        while (level < gaps.length - 1 && left > gaps[level]) left -= gaps[level++];
        return Math.max(0, powers[level] + (powers[level + 1] - powers[level]) * Math.min(1, left / gaps[level]));
      }),
    );
  }

  /** Keeps the replicas' states. Each new one starts in a corner of its own, which may lie in a mode not yet seen. */
  private setPowers(powers: readonly number[]): void {
    const { flat, chain } = this;
    this.replicas = powers.map((power, level) => {
      const tables = reweighed(flat, (p) => p ** power);
      const sweeper = this.replicas[level]?.sweeper ?? this.newSweeper();
      sweeper.joint.tables = tables;
      return { power, sweeper };
    });
    this.divergences = powers.map(() => new Float64Array(chain.plan.temperedFactors.length));
  }

  private newSweeper(): Sweeper {
    const { joint: cold, plan } = this.chain;
    const joint = new JointState(this.flat, cold.tables, cold.random);
    const sweeper = new Sweeper(joint);
    if (!findStart(sweeper, plan, randomLeaning(joint), 0)) {
      joint.states.set(cold.states);
      joint.rows.set(cold.rows);
    }
    return sweeper;
  }
}

function trade(factors: readonly number[], a: JointState, b: JointState): void {
  for (const factor of factors) {
    const [state, row] = [a.states[factor], a.rows[factor]];
    a.states[factor] = b.states[factor];
    a.rows[factor] = b.rows[factor];
    b.states[factor] = state;
    b.rows[factor] = row;
  }
}
