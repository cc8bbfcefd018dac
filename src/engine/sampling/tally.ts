/** What some samples add up to: the weighted mean of every state's probability. */
export interface Tally {
  readonly means: Float64Array;
  /** The logarithms of the sum of the samples' weights, and of the sum of their squares. */
  readonly logWeight: number;
  readonly logSquares: number;
}

export interface Draw extends Tally {
  /** The work that it took, in about the time of reading one table cell. Unlike time, it is the same on any machine. */
  readonly effort: number;
  /** The share of the posterior that is known to lie where this sampler has not yet been. */
  readonly missedShare: number;
}

export interface Sampler {
  draw(samples: number): Draw;
}

export function unweightedDraw(means: Float64Array, samples: number, effort: number): Draw {
  return { means, logWeight: Math.log(samples), logSquares: Math.log(samples), effort, missedShare: 0 };
}
