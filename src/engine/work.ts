/** Long work is a generator of its progress, from 0 to 1, so one piece of code can run at once or in slices. */
export type Work<Result> = Generator<number, Result, void>;

export interface WorkOptions {
  signal?: AbortSignal;
  onProgress?: (fraction: number) => void;
}

const SLICE_MILLISECONDS = 25;

export function finish<Result>(work: Work<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** Runs work in slices, letting other messages in between them. Rejects with the signal's reason when it aborts. */
export async function drive<Result>(work: Work<Result>, { signal, onProgress }: WorkOptions = {}): Promise<Result> {
  let sliceStart = performance.now();
  for (;;) {
    // Throwing into the generator lets its `finally` blocks release what it holds.
    const step = signal?.aborted ? work.throw(signal.reason) : work.next();
    if (step.done) return step.value;
    onProgress?.(step.value);
    if (performance.now() - sliceStart > SLICE_MILLISECONDS) {
      await nextTask();
      sliceStart = performance.now();
    }
  }
}

export function nextTask(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve));
}

/** Reports `work` as step `index` of `count` equal steps. */
export function asStep<Result>(work: Work<Result>, index: number, count: number): Work<Result> {
  return mapProgress(work, (fraction) => (index + fraction) / count);
}

export function* mapProgress<Result>(work: Work<Result>, change: (fraction: number) => number): Work<Result> {
  try {
    for (;;) {
      const step = work.next();
      if (step.done) return step.value;
      yield change(step.value);
    }
  } finally {
    work.return(undefined as Result);
  }
}
