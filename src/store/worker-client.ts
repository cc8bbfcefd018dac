import { wrap, type Remote } from 'comlink';
import { newId } from '../model/create.ts';
import type { Model } from '../model/model.ts';
import type { Context } from '../worker/context.ts';
import type { Jobs } from '../worker/jobs.ts';
import { patchBetween, worthKeeping } from '../worker/model-patch.ts';
import { unpackReply, type Reply, type Settings, type Update } from '../worker/protocol.ts';
import type { WorkerApi } from '../worker/worker.ts';

type JobOf<Group extends keyof Jobs, Name extends keyof Jobs[Group]> = Jobs[Group][Name];
export type ArgumentsOf<Group extends keyof Jobs, Name extends keyof Jobs[Group]> =
  JobOf<Group, Name> extends (context: Context, ...rest: infer Rest) => unknown ? Rest : never;
export type ResultOf<Group extends keyof Jobs, Name extends keyof Jobs[Group]> =
  JobOf<Group, Name> extends (...all: never[]) => infer Result ? Awaited<Result> : never;

export interface Request {
  readonly model: Model;
  readonly settings: Settings;
  readonly onUpdate?: (update: Update) => void;
}

export interface Ticket<Result> {
  /** Never settles for a job that was cancelled. */
  readonly reply: Promise<Reply<Result>>;
  cancel(): void;
  /** Asks sampling to end with what it has. */
  stop(): void;
}

interface Job extends Request {
  readonly number: number;
  readonly call: readonly [keyof Jobs, string, unknown[]];
  readonly resolve: (reply: Reply<unknown>) => void;
  isCancelled: boolean;
  deaths: number;
}

/** A cancelled job that has not given way by then is stuck in one long step, and its worker is replaced. */
const PATIENCE_MILLISECONDS = 1500;
const MOST_DEATHS = 2;

/** One worker with a queue of jobs. It is started when first needed, and started again if it dies. */
class WorkerClient {
  private connection: { worker: Worker; api: Remote<WorkerApi>; model?: Model } | undefined;
  private readonly queue: Job[] = [];
  private running: Job | undefined;
  private jobCount = 0;
  private open: Model | undefined;

  constructor(private readonly name: string) {}

  run<Group extends keyof Jobs, Name extends keyof Jobs[Group] & string>(
    request: Request,
    group: Group,
    name: Name,
    ...args: ArgumentsOf<Group, Name>
  ): Ticket<ResultOf<Group, Name>> {
    let job!: Job;
    const reply = new Promise<Reply<unknown>>(
      (resolve) =>
        (job = {
          ...request,
          number: ++this.jobCount,
          call: [group, name, args],
          resolve,
          isCancelled: false,
          deaths: 0,
        }),
    );
    this.queue.push(job);
    this.next();
    return {
      reply: reply as Promise<Reply<ResultOf<Group, Name>>>,
      cancel: () => this.cancel(job),
      stop: () => void this.connection?.api.interrupt(job.number, 'stop'),
    };
  }

  /** Starts the worker ahead of its first job. */
  connect(): NonNullable<WorkerClient['connection']> {
    if (this.connection) return this.connection;
    const worker = new Worker(new URL('../worker/worker.ts', import.meta.url), { type: 'module', name: this.name });
    const connection = (this.connection = { worker, api: wrap<WorkerApi>(worker) });
    const onDeath = (): void => void (this.connection === connection && this.restart());
    worker.addEventListener('error', onDeath);
    worker.addEventListener('message', ({ data }: MessageEvent<{ update?: Update }>) => {
      // Even a cancelled job's news of the objects is needed, since it is told only once.
      if (data.update && this.connection === connection && (data.update.objects || !this.running?.isCancelled))
        this.running?.onUpdate?.(data.update);
    });
    const lock = `relata-worker-${newId()}`;
    void connection.api.connect(lock).then(() => navigator.locks?.request(lock, onDeath).catch(() => {}));
    return connection;
  }

  /** Has the worker let go of the columns that the open model lacks, as soon as it is idle. */
  follow(open: Model): void {
    this.open = open;
    this.next();
  }

  private release(): void {
    const { connection, open } = this;
    if (!connection?.model || !open) return;
    const kept = worthKeeping(connection.model, open);
    if (kept === connection.model) return;
    void connection.api.hold(patchBetween(connection.model, kept));
    connection.model = kept;
  }

  private cancel(job: Job): void {
    job.isCancelled = true;
    if (this.running !== job) return;
    void this.connection?.api.interrupt(job.number, 'cancel');
    setTimeout(() => this.running === job && this.restart(), PATIENCE_MILLISECONDS);
  }

  private restart(): void {
    const job = this.running;
    this.connection?.worker.terminate();
    this.connection = this.running = undefined;
    if (job && ++job.deaths <= MOST_DEATHS) this.queue.unshift(job);
    else
      job?.resolve({
        failure: {
          message: 'The engine stopped each time it tried this, perhaps for lack of memory. Your model is unharmed.',
        },
      });
    this.next();
  }

  private next(): void {
    if (this.running) return;
    const job = this.queue.shift();
    if (!job) return this.release();
    if (job.isCancelled) return this.next();
    this.running = job;
    const connection = this.connect();
    const patch = patchBetween(connection.model, job.model);
    connection.model = job.model;
    const [group, name, args] = job.call;
    void connection.api.run(job.number, patch, job.settings, group, name, args).then(
      (reply) => {
        if (this.connection !== connection) return;
        this.running = undefined;
        if (!job.isCancelled) job.resolve(unpackReply(reply, job.model));
        this.next();
      },
      () => this.connection === connection && this.restart(),
    );
  }
}

/** The bars have a worker to themselves, so that no analysis or file keeps them waiting. */
export const workers = {
  live: new WorkerClient('posteriors'),
  analysis: new WorkerClient('analyses'),
  file: new WorkerClient('files'),
};
