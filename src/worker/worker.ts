import { expose, wrap } from 'comlink';
import { InputError } from '../engine/error.ts';
import type { Draw } from '../engine/sampling/tally.ts';
import { emptyModel } from '../model/create.ts';
import { ModelError } from '../model/problems.ts';
import { ChainHost, type ChainJob, type Threads } from '../reasoner/chains.ts';
import { ConflictError } from '../reasoner/conflict.ts';
import { Workspace } from '../reasoner/workspace.ts';
import type { Context } from './context.ts';
import { JOB_GROUPS, type Jobs } from './jobs.ts';
import { applyPatch, type Failure, type ModelPatch, type Reply, type Settings, type Update } from './protocol.ts';

const MILLISECONDS_BETWEEN_PROGRESS = 80;

const workspace = new Workspace(emptyModel());
const chains = new ChainHost();
let running: { job: number; cancel: AbortController; stop: AbortController } | undefined;

/** Chains run in further copies of this worker. */
const threads: Threads = {
  count: navigator.hardwareConcurrency,
  spawn() {
    const worker = new Worker(self.location.href, { type: 'module', name: 'chains' });
    const remote = wrap<WorkerApi>(worker);
    const died = new Promise<never>(
      (_, reject) => (worker.onerror = () => reject(new Error('a sampling worker stopped'))),
    );
    return {
      start: (job, numbers) => Promise.race([remote.startChains(job, numbers), died]),
      draw: (samples) => Promise.race([remote.drawChains(samples), died]),
      close: () => worker.terminate(),
    };
  },
};

function failureOf(error: unknown): Failure {
  const message = error instanceof Error ? error.message : String(error);
  if (error instanceof ModelError) return { message, problems: error.problems };
  if (error instanceof ConflictError) return { message, conflict: error.subjects };
  return {
    message:
      error instanceof InputError || (error as Error).name === 'InputError'
        ? message
        : `Something went wrong inside Relata: ${message}`,
  };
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
  ): Promise<Reply<unknown>> {
    running = { job, cancel: new AbortController(), stop: new AbortController() };
    // On the port that the reply takes too: through a Comlink callback, an update could arrive after it.
    const tell = (update: Update): void => self.postMessage({ update });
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
      onProgress,
    };
    try {
      workspace.model = applyPatch(workspace.model, patch);
      const jobs = (await JOB_GROUPS[group]()) as unknown as Record<
        string,
        (context: Context, ...rest: unknown[]) => unknown
      >;
      return { result: await jobs[name](context, ...args) };
    } catch (error) {
      return { failure: failureOf(error) };
    }
  },

  interrupt(job: number, how: 'cancel' | 'stop'): void {
    if (running?.job === job) running[how].abort();
  },

  startChains: (job: ChainJob, numbers: readonly number[]): void => chains.start(job, numbers),
  drawChains: (samples: number): Draw[] => chains.draw(samples),
};

export type WorkerApi = typeof api;

expose(api);
