import type { Draw } from '../engine/sampling/tally.ts';
import type { Model } from '../model/model.ts';
import type { ChainJob, RemoteChains, Threads } from '../reasoner/chains.ts';
import { patchBetween, type ModelPatch } from './model-patch.ts';

/** A worker that runs chains. Its calls reject if it dies. */
export interface ChainWorker {
  start(patch: ModelPatch, job: Omit<ChainJob, 'model'>, chains: readonly number[]): Promise<void>;
  draw(samples: number): Promise<Draw[]>;
  terminate(): void;
}

/** A place in the pool. Its worker is started when first needed, and again after a failure. */
interface Slot {
  worker?: ChainWorker;
  /** What the worker was last sent. */
  model?: Model;
  /** Present while a call runs, and settles with it. */
  busy?: Promise<unknown>;
  timer?: ReturnType<typeof setTimeout>;
}

/** Each holds a ground network of its own, which is too much to keep for a user who has moved on. */
const MOST_IDLE_MILLISECONDS = 60_000;

/** Keeps the samplers' workers between runs, so that a click neither sends them the data nor grounds it again. */
export class ChainWorkers implements Threads {
  private readonly idle: Slot[] = [];

  constructor(
    readonly count: number,
    private readonly newWorker: () => ChainWorker,
  ) {}

  spawn(): RemoteChains {
    const slot = this.idle.shift() ?? {};
    clearTimeout(slot.timer);
    let isClosed = false;
    return {
      start: async ({ model, ...job }, chains) => {
        if (slot.model?.tables !== model.tables && slot.busy) empty(slot);
        // Runs that are abandoned meanwhile must not queue up in the worker.
        await slot.busy;
        if (isClosed) return;
        const patch = patchBetween(slot.model, model);
        slot.model = model;
        return watch(slot, (slot.worker ??= this.newWorker()).start(patch, job, chains));
      },
      draw: (samples) => watch(slot, slot.worker!.draw(samples)),
      close: () => {
        isClosed = true;
        this.idle.push(slot);
        slot.timer = setTimeout(() => empty(slot), MOST_IDLE_MILLISECONDS);
      },
    };
  }
}

function watch<Result>(slot: Slot, call: Promise<Result>): Promise<Result> {
  const busy: Promise<unknown> = call.then(
    () => slot.busy === busy && (slot.busy = undefined),
    () => slot.busy === busy && empty(slot),
  );
  slot.busy = busy;
  return call;
}

function empty(slot: Slot): void {
  slot.worker?.terminate();
  slot.worker = slot.model = slot.busy = undefined;
}
