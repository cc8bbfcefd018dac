import { LOG_SUM_PRODUCT } from '../tensor/algebra.ts';
import type { Draw, Tally } from './tally.ts';

export type SamplingMethod = 'gibbs' | 'importance';

export interface Estimate {
  readonly means: Float64Array;
  readonly standardErrors: Float64Array;
  /** Gelman and Rubin's R-hat over the halves of all chains. It nears 1 as they come to agree. */
  readonly rHats: Float64Array;
  /** Drawn by all chains together. */
  readonly samples: number;
  /** What the weighted samples are worth in unweighted ones. */
  readonly effectiveSamples: number;
  /** The share of the posterior that is known to lie where no sample has been. */
  readonly missedShare: number;
}

const logAdd = LOG_SUM_PRODUCT.project;
const MOST_BATCHES = 8;
const FIRST_BATCH = 32;
/** Stands for chains that each stay in a state of their own, where R-hat has no finite value. */
const WORST_R_HAT = 1000;

function merge(a: Tally, b: Tally): Tally {
  const logWeight = logAdd(a.logWeight, b.logWeight);
  if (logWeight === -Infinity) return a;
  const share = Math.exp(b.logWeight - logWeight);
  return {
    means: a.means.map((mean, i) => mean + share * (b.means[i] - mean)),
    logWeight,
    logSquares: logAdd(a.logSquares, b.logSquares),
  };
}

/**
 * Gathers chains' tallies into a few batches each, which double in length as the run goes on. Long batches are
 * nearly independent, so their spread gives a standard error that allows for a chain's memory.
 */
export class Batches {
  /** Per chain. */
  drawn = 0;
  private chains: Tally[][] = [];
  private length = FIRST_BATCH;
  private missedShare = 0;

  /** `isInDoubt` marks the tallies whose probability is not known to be 0 or 1. */
  constructor(
    private readonly method: SamplingMethod,
    private readonly isInDoubt: Uint8Array,
  ) {}

  /** The samples that each chain must draw to fill its present batch. */
  get missing(): number {
    return this.length - (this.drawn % this.length);
  }

  get isBetweenBatches(): boolean {
    return this.drawn % this.length === 0;
  }

  /** Takes one tally from each chain, of `missing` samples at most. */
  add(tallies: readonly Draw[], samples: number): void {
    this.missedShare = tallies.reduce((sum, { missedShare }) => sum + missedShare / tallies.length, 0);
    this.chains = tallies.map((tally, chain) => {
      const batches = this.chains[chain] ?? [];
      return this.isBetweenBatches ? [...batches, tally] : batches.with(-1, merge(batches.at(-1)!, tally));
    });
    this.drawn += samples;
    if (this.drawn < MOST_BATCHES * this.length) return;
    this.chains = this.chains.map((batches) =>
      batches.flatMap((batch, i) => (i % 2 === 0 ? [merge(batch, batches[i + 1])] : [])),
    );
    this.length *= 2;
  }

  estimate(): Estimate {
    // A Markov chain's first batch still remembers where it started.
    const chains = this.chains.map((batches) =>
      this.method === 'gibbs' && batches.length > 1 ? batches.slice(1) : batches,
    );
    const batches = chains.flat();
    const { means, logWeight, logSquares } = batches.reduce(merge);
    const effectiveSamples = logWeight === -Infinity ? 0 : Math.exp(2 * logWeight - logSquares);
    const shares = batches.map((batch) => Math.exp(batch.logWeight - logWeight));
    const halves = chains
      .flatMap((list) => [list.slice(0, list.length >> 1), list.slice(list.length >> 1)])
      .flatMap((half) => (half.length > 0 ? [half.reduce(merge)] : []))
      .filter((half) => half.logWeight > -Infinity);

    const { missedShare } = this;
    const standardErrors = means.map((mean, i) => {
      if (!this.isInDoubt[i]) return 0;
      let variance = 0;
      for (let b = 0; b < batches.length; b++) variance += (shares[b] * (batches[b].means[i] - mean)) ** 2;
      variance *= batches.length / Math.max(1, batches.length - 1);
      // A few heavy weights can hide in every batch alike.
      if (this.method === 'importance') variance = Math.max(variance, (mean * (1 - mean)) / effectiveSamples);
      // A state that no sample showed may still be as likely as one sample, or as all that was missed.
      return Math.min(0.5, Math.max(Math.sqrt(variance), 1 / effectiveSamples, missedShare / 2));
    });
    const rHats = means.map((mean, i) => {
      let within = 0;
      let between = 0;
      for (const half of halves) {
        within += Math.max(0, half.means[i] * (1 - half.means[i])) / halves.length;
        between += (half.means[i] - mean) ** 2 / Math.max(1, halves.length - 1);
      }
      return between < 1e-20 ? 1 : Math.min(WORST_R_HAT, Math.sqrt(1 + between / within));
    });
    return { means, standardErrors, rHats, samples: this.drawn * this.chains.length, effectiveSamples, missedShare };
  }
}
