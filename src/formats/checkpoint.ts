import { nextTask, type WorkOptions } from '../engine/work.ts';

const SLICE_MILLISECONDS = 25;

/** For work that awaits between its steps, and so cannot be a generator: tells the progress, and heeds the signal. */
export function checkpoint({ signal, onProgress }: WorkOptions): (fraction: number) => Promise<void> {
  let sliceStart = performance.now();
  return async (fraction) => {
    onProgress?.(fraction);
    if (performance.now() - sliceStart > SLICE_MILLISECONDS) {
      await nextTask();
      sliceStart = performance.now();
    }
    signal?.throwIfAborted();
  };
}
