import type { Random } from '../random.ts';
import type { FlatNetwork } from './flat-network.ts';
import { JointState, type Sampler, type Tally } from './joint-state.ts';

/** Likelihood weighting. */
export class ImportanceSampler implements Sampler {
  private readonly joint: JointState;

  constructor(flat: FlatNetwork, random: Random) {
    this.joint = new JointState(flat, random);
  }

  draw(samples: number): Tally {
    const { joint } = this;
    const sums = new Float64Array(joint.flat.tallyLength);
    // Weights are kept relative to the largest so far, since they can be far too small for a double.
    let logUnit = -Infinity;
    let total = 0;
    let squares = 0;
    for (let sample = 0; sample < samples; sample++) {
      const logWeight = joint.drawAll();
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
    const means = total > 0 ? sums.map((sum) => sum / total) : sums;
    return { means, logWeight: logUnit + Math.log(total), logSquares: 2 * logUnit + Math.log(squares) };
  }
}
