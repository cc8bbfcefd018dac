import type { WorkOptions } from '../engine/work.ts';
import { checkpoint } from '../formats/checkpoint.ts';
import { shape, type Shapes } from './arguments.ts';

export interface TaskOptions {
  /** Ends the work, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Called with 0, with rising shares of the work, and with 1 just before the result. */
  readonly onProgress?: (fraction: number) => void;
}

export const TASK_SHAPES: Shapes<TaskOptions> = {
  // Not by its class, since a frame or a test runner may have one of its own.
  signal: shape('an AbortSignal', (value) => typeof (value as AbortSignal | null)?.throwIfAborted === 'function'),
  onProgress: shape('a function', (value) => typeof value === 'function'),
};

/** Keeps the promises of `TaskOptions`, however little or unevenly the work itself reports. */
export async function runTask<Result>(
  { signal, onProgress }: TaskOptions,
  work: (control: WorkOptions) => Promise<Result>,
): Promise<Result> {
  signal?.throwIfAborted();
  let shown = -1;
  const rise = (fraction: number): void => {
    if (fraction > shown && fraction < 1) onProgress?.((shown = fraction));
  };
  const control = { signal, onProgress: rise };
  const reach = checkpoint(control);
  await reach(0);
  const result = await work(control);
  await reach(1);
  onProgress?.(1);
  return result;
}
