import { InputError } from '../src/engine/error.ts';
import { answerQuery } from '../src/reasoner/answer.ts';
import { hardModel } from './hard-models.ts';

export interface Calibration {
  readonly converged: number[];
  /** Of the converged models, those with any probability further off than four standard errors plus 0.005. */
  readonly wrong: number[];
  /** Of the converged models' probabilities that are neither 0 nor 1, how far each is off, in standard errors. */
  readonly deviations: number[];
}

/** Samples the hard models with these seeds, and compares every posterior with the exact one. */
export async function calibrate(
  seeds: readonly number[],
  method: 'gibbs' | 'importance',
  samples?: number,
): Promise<Calibration> {
  const result: Calibration = { converged: [], wrong: [], deviations: [] };
  for (const seed of seeds) {
    const { model, evidence } = await hardModel(seed);
    const exact = await answerQuery(model, { evidence, method: 'exact' });
    const answer = await answerQuery(model, { evidence, method, seed, samples }).catch((error: unknown) => {
      if (method === 'importance' && error instanceof InputError) return undefined;
      throw error;
    });
    if (!answer?.sampling?.isConverged) continue;
    result.converged.push(seed);
    const errors = Object.entries(exact.posteriors).flatMap(([name, states]) =>
      Object.entries(states).map(([state, p]) => ({
        off: Math.abs(answer.posteriors[name][state] - p),
        standardError: answer.standardErrors![name][state],
      })),
    );
    if (errors.some(({ off, standardError }) => !(off <= 4 * standardError + 0.005))) result.wrong.push(seed);
    for (const { off, standardError } of errors) if (standardError > 0) result.deviations.push(off / standardError);
  }
  return result;
}
