import type { Work } from '../engine/work.ts';
import { sumOf } from '../model/rows.ts';
import type { Expect, Expecter, Tables } from './expectation.ts';
import type { Unknown } from './starts.ts';

export const SETTLED_CHANGE = 1e-7;
/** Keeps a cell that a few sweeps happened to miss from being shut for good. */
const LEAST_SAMPLED_PRIOR = 0.05;
const SCORED_SAMPLED_STEPS = 8;

/** EM from one start. */
export class Climb {
  /** Before each update. */
  readonly logLikelihoods: number[] = [];
  /** The most that a number moved in the last step. */
  change = Infinity;
  /** The cases behind each cell of the present tables. */
  counts: Tables = [];
  private readonly heights: number[] = [];
  private readonly expect: Expect;
  private readonly isSampled: boolean;

  constructor(
    expecter: Expecter,
    private readonly unknowns: readonly Unknown[],
    private readonly prior: number,
    private tables: Tables,
  ) {
    this.expect = expecter.begin();
    this.isSampled = expecter.method === 'sampled-em';
  }

  /** What EM raises: the log-likelihood, with the prior's cases counted in. */
  get height(): number {
    const last = this.heights.slice(this.isSampled ? -SCORED_SAMPLED_STEPS : -1);
    return sumOf(last) / last.length;
  }

  get isSettled(): boolean {
    return !this.isSampled && this.change <= SETTLED_CHANGE;
  }

  /** The new counts are averaged with those of the steps before, `averaged` in all, which evens out sampling noise. */
  *step(averaged = 1): Work<void> {
    const { unknowns, prior, tables } = this;
    const { counts, logLikelihood } = yield* this.expect(tables);
    const logOfCells = (table: Float64Array): number => table.reduce((sum, p) => sum + Math.log(p), 0);
    this.logLikelihoods.push(logLikelihood);
    this.heights.push(logLikelihood + (prior > 0 ? prior * sumOf(tables.map(logOfCells)) : 0));
    this.counts = counts.map((table, i) =>
      averaged > 1 ? table.map((count, cell) => (count + (averaged - 1) * this.counts[i][cell]) / averaged) : table,
    );
    const added = this.isSampled ? Math.max(prior, LEAST_SAMPLED_PRIOR) : prior;
    this.tables = unknowns.map((unknown, i) => fit(unknown, this.counts[i], added, tables[i]));
    this.change = this.tables.reduce(
      (most, table, i) => table.reduce((soFar, p, cell) => Math.max(soFar, Math.abs(p - tables[i][cell])), most),
      0,
    );
  }
}

export const fit = (
  { learner, width, keptZeros }: Unknown,
  counts: Float64Array,
  prior: number,
  previous: Float64Array,
): Float64Array => learner.fit({ width, counts, prior, keptZeros, previous });
