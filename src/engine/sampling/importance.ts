import { pickWeighted, type Random } from '../random.ts';
import { FREE, type FlatNetwork } from './flat-network.ts';
import { JointState } from './joint-state.ts';
import { reweighed, type Tables } from './tables.ts';
import type { Draw, Sampler } from './tally.ts';
import type { TemperedSampler } from './tempering.ts';

const SCOUT_BURN_IN = 80;
const SCOUT_SAMPLES = 400;
const EFFORT_PER_VARIABLE = 25;

/**
 * Likelihood weighting (Fung and Chang, 1989). Rare states are drawn more often than their tables say, and weighted
 * down for it. Its own samples cannot show what they never reached, so a Markov chain scouts the posterior: the share
 * of that chain's states that outweigh every sample is the share that the samples have missed.
 */
export class ImportanceSampler implements Sampler {
  private readonly joint: JointState;
  private readonly proposal: Tables;
  private readonly scoutedLogWeights: number[] = [];
  private scouted = 0;
  private largestLogWeight = -Infinity;

  constructor(
    private readonly flat: FlatNetwork,
    random: Random,
    private readonly scout: TemperedSampler,
  ) {
    this.joint = new JointState(flat, scout.chain.joint.tables, random);
    const unknowns = scout.chain.plan.graph.components.reduce((sum, { length }) => sum + length, 0);
    // About one sample in two has a variable in a rare state.
    const rareShare = Math.min(0.2, 1 / Math.max(1, unknowns));
    this.proposal = reweighed(flat, (p, width) => Math.max(p, rareShare / width));
  }

  draw(samples: number): Draw {
    const { joint } = this;
    const sums = new Float64Array(this.flat.tallyLength);
    // Weights are kept relative to the largest so far, since they can be far too small for a double.
    let logUnit = -Infinity;
    let total = 0;
    let squares = 0;
    for (let sample = 0; sample < samples; sample++) {
      const logWeight = this.propose();
      if (logWeight === -Infinity) continue;
      if (logWeight > logUnit) {
        const shrink = Math.exp(logUnit - logWeight);
        for (let i = 0; i < sums.length; i++) sums[i] *= shrink;
        total *= shrink;
        squares *= shrink * shrink;
        logUnit = logWeight;
      }
      const weight = Math.exp(logWeight - logUnit);
      total += weight;
      squares += weight * weight;
      for (let index = 0; index < joint.states.length; index++) joint.count(index, sums, weight);
    }
    this.largestLogWeight = Math.max(this.largestLogWeight, logUnit);
    const effort = samples * EFFORT_PER_VARIABLE * joint.states.length + this.sendScout(samples);
    const missed = this.scoutedLogWeights.filter((logWeight) => logWeight > this.largestLogWeight + 1e-9);
    return {
      means: total > 0 ? sums.map((sum) => sum / total) : sums,
      logWeight: logUnit + Math.log(total),
      logSquares: 2 * logUnit + Math.log(squares),
      effort,
      missedShare: missed.length / Math.max(1, this.scoutedLogWeights.length),
    };
  }

  /** Gives the effort spent. */
  private sendScout(samples: number): number {
    const { scout } = this;
    let effort = 0;
    for (let i = 0; i < samples && this.scouted < SCOUT_BURN_IN + SCOUT_SAMPLES; i++) {
      effort += scout.draw(1).effort;
      if (++this.scouted > SCOUT_BURN_IN) this.scoutedLogWeights.push(this.propose(scout.chain.joint.states));
    }
    return effort;
  }

  /** Draws a sample, or takes the given states as one, and gives the logarithm of its weight. */
  private propose(given?: Int32Array): number {
    const { joint, flat } = this;
    const { cells, logCells } = this.proposal;
    let logWeight = 0;
    joint.assignForwards((index, chanceOfLink) => {
      if (!flat.isInformed[index] || flat.rules[index]) return joint.drawGivenParents(index);
      if (chanceOfLink !== undefined) {
        const state = given?.[index] ?? Number(joint.random() < chanceOfLink);
        logWeight -= Math.log(state === 1 ? chanceOfLink : 1 - chanceOfLink);
        return state;
      }
      const state = given?.[index] ?? pickWeighted(cells, joint.rows[index], flat.sizes[index], joint.random());
      logWeight -= logCells[joint.rows[index] + state];
      return state;
    });
    for (let index = 0; index < flat.sizes.length; index++) {
      if (!flat.isInformed[index]) continue;
      const isPlain = !flat.rules[index] && (flat.fixed[index] !== FREE || !flat.likelihoods[index]);
      logWeight += isPlain
        ? joint.tables.logCells[joint.rows[index] + joint.states[index]]
        : Math.log(joint.factor(index));
    }
    return Number.isNaN(logWeight) ? -Infinity : logWeight;
  }
}
