import type { AttributeBeliefs, Beliefs, PerObject } from './beliefs.ts';

/** How an exact answer differs under other findings. */
export interface Revision {
  /** By object, the posteriors that may have moved. */
  readonly posteriors: PerObject<ReadonlyMap<number, Float64Array>>;
  readonly logEvidenceChange: number;
}

/** A smaller remainder of a sum is what rounding left of nothing. */
const ROUNDING = 1e-13;

/** Takes time for the revised objects alone. */
export function revised(whole: Beliefs, { posteriors, logEvidenceChange }: Revision): Beliefs {
  const attributes = { ...whole.attributes };
  for (const [id, moved] of Object.entries(posteriors)) attributes[id] = withPosteriors(attributes[id], moved);
  return { ...whole, attributes, logEvidence: whole.logEvidence! + logEvidenceChange };
}

function withPosteriors(whole: AttributeBeliefs, moved: ReadonlyMap<number, Float64Array>): AttributeBeliefs {
  const { probabilities: base, data, filledCount } = whole;
  const [width, count] = [whole.average.length, data.length];
  const average = whole.average.map((mean, state) => {
    let [before, after] = [0, 0];
    for (const [object, posterior] of moved) {
      before += base[object * width + state];
      after += posterior[state];
    }
    const others = mean * count - before;
    return Math.min(1, ((others > ROUNDING * before ? others : 0) + after) / count);
  });
  let all: Float64Array | undefined;
  return {
    average,
    data,
    filledCount,
    revision: { base, moved },
    get probabilities() {
      if (all) return all;
      all = base.slice();
      for (const [object, posterior] of moved) all.set(posterior, object * width);
      return all;
    },
  };
}

/** One object's posterior, without putting all of them together. Undefined if there is no such object. */
export function posteriorOf(beliefs: AttributeBeliefs, object: number): Float64Array | undefined {
  const { revision, average, data } = beliefs;
  if (object >= data.length) return undefined;
  const start = object * average.length;
  return (
    revision?.moved.get(object) ?? (revision?.base ?? beliefs.probabilities).subarray(start, start + average.length)
  );
}
