import { expose, transfer, wrap } from 'comlink';
import { InputError } from '../engine/error.ts';
import type { Draw } from '../engine/sampling/tally.ts';
import { emptyModel } from '../model/create.ts';
import { ModelError } from '../model/problems.ts';
import type { ChainHost, ChainJob } from '../reasoner/chains.ts';
import { ConflictError } from '../reasoner/conflict.ts';
import { Workspace } from '../reasoner/workspace.ts';
import { ChainWorkers } from './chain-workers.ts';
import type { Context } from './context.ts';
import { JOB_GROUPS, type Jobs } from './jobs.ts';
import { applyPatch, columnsIn, type ModelPatch } from './model-patch.ts';
import { packResult, type Failure, type PackedReply, type Settings, type Update } from './protocol.ts';

const MILLISECONDS_BETWEEN_PROGRESS = 80;
/** A smaller array is copied faster than it is handed over. */
const FEWEST_BYTES_TO_HAND_OVER = 2 ** 16;

const workspace = new Workspace(emptyModel());
let chains: ChainHost | undefined;
let running: { job: number; cancel: AbortController; stop: AbortController } | undefined;

/** Chains run in further copies of this worker. */
const threads = new ChainWorkers(navigator.hardwareConcurrency, () => {
  const worker = new Worker(self.location.href, { type: 'module', name: 'chains' });
  const remote = wrap<WorkerApi>(worker);
  const died = new Promise<never>(
    (_, reject) => (worker.onerror = () => reject(new Error('a sampling worker stopped'))),
  );
  return {
    start: (patch, job, numbers) => Promise.race([remote.startChains(patch, job, numbers), died]),
    draw: (samples) => Promise.race([remote.drawChains(samples), died]),
    terminate: () => worker.terminate(),
  };
});

function failureOf(error: unknown): Failure {
  const { name, message } = error instanceof Error ? error : new Error(String(error));
  if (error instanceof ModelError) return { name, message, problems: error.problems };
  if (error instanceof ConflictError) return { name, message, conflict: error.subjects };
  // One from a sampling worker has kept its name, but not its class.
  if (error instanceof InputError || name === 'InputError') return { name, message };
  return { message: `Something went wrong inside Relata: ${message}` };
}

const api = {
  /** Holds a lock for as long as this worker lives, by which the page learns of its death. */
  async connect(lock: string): Promise<void> {
    if (navigator.locks)
      await new Promise(
        (held) => void navigator.locks.request(lock, () => new Promise(() => held(undefined))).catch(held),
      );
  },

  /** The page sends one job at a time. */
  async run(
    job: number,
    patch: ModelPatch,
    settings: Settings,
    group: keyof Jobs,
    name: string,
    args: unknown[],
  ): Promise<PackedReply> {
    running = { job, cancel: new AbortController(), stop: new AbortController() };
    const spare = new Set<Transferable>();
    const handOver = (arrays: readonly ArrayBufferView[]): void => {
      for (const { buffer } of arrays) if (buffer.byteLength >= FEWEST_BYTES_TO_HAND_OVER) spare.add(buffer);
    };
    // On the port that the reply takes too: through a Comlink callback, an update could arrive after it.
    const tell = (update: Update): void => {
      self.postMessage({ update }, { transfer: [...spare] });
      spare.clear();
    };
    let told = performance.now();
    const onProgress = (progress: number): void => {
      if (performance.now() - told < MILLISECONDS_BETWEEN_PROGRESS) return;
      told = performance.now();
      tell({ progress });
    };
    const context: Context = {
      workspace,
      settings,
      threads,
      signal: running.cancel.signal,
      stop: running.stop.signal,
      tell,
      handOver,
      onProgress,
    };
    try {
      api.hold(patch);
      const jobs = (await JOB_GROUPS[group]()) as unknown as Record<
        string,
        (context: Context, ...rest: unknown[]) => unknown
      >;
      const reply = packResult(await jobs[name](context, ...args), workspace.model);
      // An edited column can share its dictionary with one that this worker keeps, but never its codes.
      if ('patch' in reply) handOver(columnsIn(reply.patch).map(({ codes }) => codes));
      return transfer(reply, [...spare]);
    } catch (error) {
      return { failure: failureOf(error) };
    }
  },

  /** Changes the model that this worker holds. */
  hold(patch: ModelPatch): void {
    workspace.model = applyPatch(workspace.model, patch);
  },

  interrupt(job: number, how: 'cancel' | 'stop'): void {
    if (running?.job === job) running[how].abort();
  },

  async startChains(patch: ModelPatch, job: Omit<ChainJob, 'model'>, numbers: readonly number[]): Promise<void> {
    api.hold(patch);
    const { ChainHost } = await import('../reasoner/chains.ts');
    (chains = new ChainHost()).start({ ...job, model: workspace.model }, numbers);
  },

  drawChains: (samples: number): Draw[] => chains!.draw(samples),
};

export type WorkerApi = typeof api;

expose(api);
