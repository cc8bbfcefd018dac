import { InputError } from '../engine/error.ts';
import { Batches, type Estimate } from '../engine/sampling/estimate.ts';
import type { FlatNetwork } from '../engine/sampling/flat-network.ts';
import { samplerFor } from '../engine/sampling/prepare.ts';
import type { Draw } from '../engine/sampling/tally.ts';
import { nextTask, type WorkOptions } from '../engine/work.ts';
import type { ChainJob, Threads } from './chains.ts';

export interface Convergence {
  readonly samples: number;
  readonly largestStandardError: number;
  readonly largestRHat: number;
  readonly isConverged: boolean;
}

export interface SamplingControl extends WorkOptions {
  readonly threads?: Threads;
  /** Ends the run with what it has, where `signal` abandons it. */
  readonly stop?: AbortSignal;
  /** The most samples of all chains together. */
  readonly mostSamples?: number;
  readonly onEstimate?: (estimate: Estimate, convergence: Convergence) => void;
}

const CHAINS = [0, 1, 2, 3];
const GOOD_STANDARD_ERROR = 0.004;
const GOOD_R_HAT = 1.01;
const FEWEST_EFFECTIVE_SAMPLES = 2000;
/** Effort is counted rather than timed, so that a seed gives the same answer on any machine. */
const EFFORT_PER_ROUND = 3e7;
const MOST_EFFORT = 1.5e10;
const MOST_SAMPLES = 2e7;
/** A smaller network is done before a thread has started. */
const FEWEST_VARIABLES_FOR_THREADS = 200;
const MILLISECONDS_BETWEEN_ESTIMATES = 150;
const MOST_NEARNESS = 0.9;

/** Runs chains until the tallies at `watched` are good, the effort is spent, or the caller stops it. */
export async function sample(
  flat: FlatNetwork,
  job: ChainJob,
  watched: readonly number[] | undefined,
  { threads, signal, stop, mostSamples, onEstimate, onProgress }: SamplingControl,
): Promise<{ estimate: Estimate; convergence: Convergence }> {
  const size = Math.max(1, flat.sizes.length);
  const remotes =
    threads && size >= FEWEST_VARIABLES_FOR_THREADS ? CHAINS.slice(0, threads.count).map(() => threads.spawn()) : [];
  try {
    const shareOf = (i: number): number[] =>
      CHAINS.filter((chain) => Math.floor((chain * remotes.length) / CHAINS.length) === i);
    await unlessAborted(Promise.all(remotes.map((remote, i) => remote.start(job, shareOf(i)))), signal);
    const local = remotes.length > 0 ? [] : CHAINS.map((chain) => samplerFor(flat, job.method, job.seed, chain));
    const draw = async (samples: number): Promise<Draw[]> => [
      ...local.map((sampler) => sampler.draw(samples)),
      ...(await Promise.all(remotes.map((remote) => remote.draw(samples)))).flat(),
    ];

    const batches = new Batches(job.method, flat.isInDoubt);
    const limit = Math.ceil((mostSamples ?? MOST_SAMPLES) / CHAINS.length);
    const mostEffort = mostSamples === undefined ? MOST_EFFORT : Infinity;
    for (let reported = -Infinity, effort = 0, needed = Infinity; ;) {
      const affordable = effort > 0 ? Math.ceil((EFFORT_PER_ROUND * batches.drawn) / effort) : 1;
      const samples = Math.min(batches.missing, limit - batches.drawn, affordable);
      const draws = await draw(samples);
      batches.add(draws, samples);
      for (const drawn of draws) effort += drawn.effort;
      await nextTask();
      const isLast = batches.drawn >= limit || effort >= mostEffort || stop?.aborted === true;
      onProgress?.(progressOf(batches.drawn / needed, Math.max(batches.drawn / limit, effort / mostEffort)));
      signal?.throwIfAborted();
      const isDue =
        onEstimate !== undefined && performance.now() - reported > MILLISECONDS_BETWEEN_ESTIMATES * (1 + size / 2e4);
      if (!isLast && !isDue && !batches.isBetweenBatches) continue;
      const estimate = batches.estimate();
      const convergence = judge(estimate, watched);
      if (isLast && estimate.effectiveSamples === 0) {
        throw new InputError(
          `None of ${estimate.samples} samples agreed with the evidence, which is possible but too unlikely for likelihood weighting. Use Gibbs sampling.`,
        );
      }
      if (isLast || (convergence.isConverged && batches.isBetweenBatches)) {
        onProgress?.(1);
        return { estimate, convergence };
      }
      if (batches.isBetweenBatches) needed = batches.drawn * shortfallOf(convergence, estimate);
      if (!isDue || estimate.effectiveSamples === 0) continue;
      onEstimate(estimate, { ...convergence, isConverged: false });
      reported = performance.now();
    }
  } finally {
    for (const remote of remotes) remote.close();
  }
}

/** Each thread first grounds the model for itself, which can take seconds. */
function unlessAborted(starting: Promise<unknown>, signal: AbortSignal | undefined): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const abandon = (): void => reject(signal!.reason);
    if (signal?.aborted) abandon();
    signal?.addEventListener('abort', abandon);
    void starting.then(resolve, reject).finally(() => signal?.removeEventListener('abort', abandon));
  });
}

/** How many times as many samples the goals need: a squared standard error and R-hat's excess both fall as 1/n. */
function shortfallOf({ largestStandardError, largestRHat }: Convergence, { effectiveSamples }: Estimate): number {
  return Math.max(
    (largestStandardError / GOOD_STANDARD_ERROR) ** 2 || 0,
    (largestRHat - 1) / (GOOD_R_HAT - 1) || 0,
    FEWEST_EFFECTIVE_SAMPLES / effectiveSamples,
  );
}

/** Either share ends the run on reaching 1. Nearness is a forecast, so it leaves some room for the effort to fill. */
function progressOf(nearness: number, spent: number): number {
  return 1 - (1 - Math.min(MOST_NEARNESS, nearness)) * (1 - Math.min(1, spent));
}

function judge(
  { standardErrors, rHats, samples, effectiveSamples }: Estimate,
  watched: readonly number[] | undefined,
): Convergence {
  const largest = (values: Float64Array, least: number): number =>
    watched
      ? watched.reduce((most, i) => Math.max(most, values[i]), least)
      : values.reduce((most, value) => Math.max(most, value), least);
  const [largestStandardError, largestRHat] = [largest(standardErrors, 0), largest(rHats, 1)];
  const isConverged =
    largestStandardError <= GOOD_STANDARD_ERROR &&
    largestRHat <= GOOD_R_HAT &&
    effectiveSamples >= FEWEST_EFFECTIVE_SAMPLES;
  return { samples, largestStandardError, largestRHat, isConverged };
}
