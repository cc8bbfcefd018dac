import { availableParallelism } from 'node:os';
import { parentPort, Worker } from 'node:worker_threads';
import { expose, wrap } from 'comlink';
import nodeEndpoint from 'comlink/dist/esm/node-adapter.mjs';
import { InputError } from '../engine/error.ts';
import { hasWasmMemory } from '../engine/kernels/arena.ts';
import { ChainHost, type Threads } from '../reasoner/chains.ts';

/** Each thread runs this same program, which then only hosts chains. */
export const threads: Threads = {
  // Where addresses are too scarce for WebAssembly, starting a thread can end the whole process.
  get count() {
    return hasWasmMemory() ? availableParallelism() : 0;
  },
  spawn() {
    const worker = new Worker(process.argv[1]);
    const host = wrap<ChainHost>(nodeEndpoint(worker));
    const died = new Promise<never>((_, reject) => worker.once('error', reject));
    const relayed = <Result>(call: Promise<Result>): Promise<Result> =>
      Promise.race([call, died]).catch((error: Error) =>
        Promise.reject(error.name === 'InputError' ? new InputError(error.message) : error),
      );
    return {
      start: (job, chains) => relayed(host.start(job, chains)),
      draw: (samples) => relayed(host.draw(samples)),
      close: () => void worker.terminate(),
    };
  },
};

export function hostChains(): void {
  expose(new ChainHost(), nodeEndpoint(parentPort!));
}
