import { drive, type Work, type WorkOptions } from '../engine/work.ts';

/** Shares one progress bar among stages that run in the order listed, each by its weight. The bar only rises. */
export function stagesOf<Stage extends string, Options extends WorkOptions>(
  options: Options,
  weights: Readonly<Record<Stage, number>>,
): Record<Stage, Options> {
  const entries = Object.entries<number>(weights);
  const total = entries.reduce((sum, [, weight]) => sum + weight, 0);
  let [next, shown] = [0, -1];
  const stages = entries.map(([stage, weight]) => {
    const start = next;
    next += weight;
    const report = (fraction: number): void => {
      const overall = (start + weight * Math.min(1, fraction)) / total;
      if (overall > shown) options.onProgress?.((shown = overall));
    };
    return [stage, { ...options, onProgress: report }];
  });
  return Object.fromEntries(stages) as Record<Stage, Options>;
}

/** Reports the start and the end too, so that even work that never pauses fills its stage and can be cancelled after. */
export function runStage<Result>(work: Work<Result>, stage: WorkOptions): Promise<Result> {
  function* whole(): Work<Result> {
    yield 0;
    const result = yield* work;
    yield 1;
    return result;
  }
  return drive(whole(), stage);
}
