import { statesOfCell } from '../../engine/tensor/strides.ts';
import { normalisedRows, oneHot, sumOf } from '../rows.ts';
import { tidyNumber } from '../numbers.ts';

export interface NoisyFit {
  readonly order: readonly number[];
  /** A row for each state of each parent, and then the leak. */
  readonly values: Float64Array;
  /** For each of those rows, the table's row in which that cause acts alone. */
  readonly aloneIn: readonly number[];
  /** The largest difference between a probability of the table and the fit's. */
  readonly misfit: number;
}

/** Whether a row is that of a parent's state with no effect, which it has in the leak's row too. */
export const isNeutral = (aloneIn: readonly number[], cause: number): boolean =>
  cause < aloneIn.length - 1 && aloneIn[cause] === aloneIn.at(-1);

export const EXACT_FIT = 1e-9;
/** In numbers visited. It holds a fit to a fraction of a second. */
const EFFORT = 2e7;
const MOST_STEPS = 2000;
const MOST_STATES_TO_PERMUTE = 5;

/**
 * The noisy-MAX nearest to the `rows` of a table whose parents have these `sizes`. It keeps the `preferred` order of
 * states, unless another fits exactly or the reverse fits far better.
 */
export function fitNoisyMax(
  table: Float64Array,
  sizes: readonly number[],
  rows: readonly number[],
  preferred: readonly number[],
): NoisyFit {
  const problem = new Fitting(normalisedRows(table, preferred.length), sizes, rows);
  const pass = rows.length * (sizes.length + 1) * preferred.length;
  const straight = [preferred, preferred.toReversed()];
  const others = preferred.length <= MOST_STATES_TO_PERMUTE ? permutations(preferred).slice(1, -1) : [];
  const direct: NoisyFit[] = [];
  for (const order of [...straight, ...others.slice(0, EFFORT / pass)]) {
    direct.push(problem.readOff(order));
    if (direct.at(-1)!.misfit < EXACT_FIT) return direct.at(-1)!;
  }
  const steps = Math.min(MOST_STEPS, Math.floor(EFFORT / pass / 4));
  const [forwards, backwards] = direct.slice(0, straight.length).map((start) => {
    const refined = problem.refine(start, steps);
    return refined.misfit < start.misfit ? refined : start;
  });
  return backwards.misfit < forwards.misfit / 2 ? backwards : forwards;
}

const permutations = (items: readonly number[]): number[][] =>
  items.length === 0
    ? [[]]
    : items.flatMap((item, i) => permutations(items.toSpliced(i, 1)).map((rest) => [item, ...rest]));

/** A noisy-MAX stays at or below a state only if each cause does, so cumulative probabilities multiply. */
class Fitting {
  private readonly starts: number[];
  private readonly leak: number;

  constructor(
    private readonly table: Float64Array,
    private readonly sizes: readonly number[],
    private readonly rows: readonly number[],
  ) {
    this.starts = sizes.map((_, i) => sumOf(sizes, 0, i));
    this.leak = sumOf(sizes);
  }

  /** Takes the weakest row for the leak, and each cause from the row that differs from it in that cause alone. */
  readOff(order: readonly number[]): NoisyFit {
    const { table, sizes, rows } = this;
    const weakness = (row: number): number => sumOf(cumulative(table, row, order));
    const weakest = rows.reduce((best, row) => (weakness(row) > weakness(best) + 1e-14 ? row : best));
    const [neutral, base] = [statesOfCell(sizes, weakest), cumulative(table, weakest, order)];
    const aloneIn = sizes.flatMap((size, i) => {
      const stride = sizes.slice(i + 1).reduce((product, later) => product * later, 1);
      return Array.from({ length: size }, (_, state) => weakest + (state - neutral[i]) * stride);
    });
    const values = new Float64Array((this.leak + 1) * order.length);
    aloneIn.forEach((row, cause) => {
      const below = cumulative(table, row, order);
      let above = 1;
      for (let level = order.length - 1; level >= 0; level--) {
        const next =
          level === 0 ? 0 : base[level - 1] > 0 ? Math.min(above, below[level - 1] / base[level - 1]) : above;
        values[cause * order.length + order[level]] = Number((above - next).toFixed(14));
        above = next;
      }
    });
    values.set(table.subarray(weakest * order.length, (weakest + 1) * order.length), this.leak * order.length);
    return this.judged({ order, values: values.map(tidyNumber), aloneIn: [...aloneIn, weakest] });
  }

  /** EM, with what each cause brings about as the hidden part. A parent's neutral state stays without effect. */
  refine(start: NoisyFit, steps: number): NoisyFit {
    const { order, aloneIn } = start;
    const width = order.length;
    const none = oneHot(width, order[0]);
    // EM never leaves a zero.
    let values: Float64Array = start.values.map((p, cell) =>
      isNeutral(aloneIn, Math.floor(cell / width)) ? none[cell % width] : 0.9 * p + 0.1 / width,
    );
    for (let step = 0; step < steps; step++) {
      const counts = values.map((p) => p * 1e-12);
      const below = aloneIn.map((_, cause) => cumulative(values, cause, order));
      for (const row of this.rows) {
        const causes = this.causesOf(row);
        const all = productOf(below, causes);
        for (const cause of causes) {
          const others = (level: number): number => (level < 0 ? 0 : all[level] / below[cause][level] || 0);
          let fromAbove = 0;
          for (let level = width - 1; level >= 0; level--) {
            const fitted = all[level] - (all[level - 1] ?? 0);
            const ratio = fitted > 0 ? this.table[row * width + order[level]] / fitted : 0;
            const cell = cause * width + order[level];
            counts[cell] += values[cell] * (ratio * others(level) + fromAbove);
            fromAbove += ratio * Math.max(0, others(level) - others(level - 1));
          }
        }
      }
      values = normalisedRows(counts, width);
    }
    return this.judged({ order, aloneIn, values: values.map((p) => Number(p.toFixed(10))) });
  }

  private causesOf(row: number): number[] {
    return [...statesOfCell(this.sizes, row).map((state, i) => this.starts[i] + state), this.leak];
  }

  private judged(fit: Omit<NoisyFit, 'misfit'>): NoisyFit {
    const { order, values, aloneIn } = fit;
    const below = aloneIn.map((_, cause) => cumulative(values, cause, order));
    let misfit = 0;
    for (const row of this.rows) {
      const all = productOf(below, this.causesOf(row));
      order.forEach((state, level) => {
        const fitted = all[level] - (all[level - 1] ?? 0);
        misfit = Math.max(misfit, Math.abs(fitted - this.table[row * order.length + state]));
      });
    }
    return { ...fit, misfit };
  }
}

function cumulative(values: Float64Array, row: number, order: readonly number[]): number[] {
  let sum = 0;
  return order.map((state) => (sum += values[row * order.length + state]));
}

const productOf = (below: readonly number[][], causes: readonly number[]): number[] =>
  below[0].map((_, level) => causes.reduce((product, cause) => product * below[cause][level], 1));
