import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { example, idOf } from '../../test/files.ts';
import { emptyModel } from '../model/create.ts';
import { setCpds } from '../model/edits/cpds.ts';
import { ChainHost } from '../reasoner/chains.ts';
import { ChainWorkers } from './chain-workers.ts';
import { applyPatch, columnsIn } from './model-patch.ts';

const [school, machines] = await Promise.all(['school', 'machines'].map(example));
const jobOf = (model, findings = []) => ({ model, findings, method: 'gibbs', seed: 1 });
const FOR_EVER = () => new Promise(() => {});

/** Workers that run in this thread. `delay` is awaited before each start. */
function pool(delay = () => {}) {
  const workers = [];
  const threads = new ChainWorkers(1, () => {
    const host = new ChainHost();
    let model = emptyModel();
    const worker = {
      columnsSent: [],
      terminate: vi.fn(),
      draw: async (samples) => host.draw(samples),
      async start(patch, job, chains) {
        worker.columnsSent.push(columnsIn(patch).length);
        await delay(workers.indexOf(worker));
        host.start({ ...job, model: (model = applyPatch(model, structuredClone(patch))) }, chains);
      },
    };
    workers.push(worker);
    return worker;
  });
  const run = async (job) => {
    const remote = threads.spawn();
    try {
      await remote.start(job, [0]);
      return await remote.draw(20);
    } finally {
      remote.close();
    }
  };
  const abandon = async (job) => {
    const remote = threads.spawn();
    void remote.start(job, [0]);
    await vi.advanceTimersByTimeAsync(0);
    remote.close();
  };
  return { workers, run, abandon };
}

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

test('a later run is sent no column, and draws what a new worker would', async () => {
  const { workers, run } = pool();
  await run(jobOf(school));
  const attribute = idOf(school, 'budget');
  const { cpd } = school.attributes.find(({ id }) => id === attribute);
  const retabled = setCpds(school, { [attribute]: { ...cpd, values: cpd.values.map((_, state) => state + 1) } });
  for (const job of [jobOf(school, [{ attribute, object: null, kind: 'do', state: 0 }]), jobOf(retabled)])
    expect(await run(job)).toEqual(await pool().run(job));
  expect(workers.map(({ columnsSent }) => columnsSent.map(Boolean))).toEqual([[true, false, false]]);
});

test('a worker that lies idle is ended, and the next is sent the data', async () => {
  const { workers, run } = pool();
  const first = await run(jobOf(school));
  vi.runAllTimers();
  expect(workers[0].terminate).toHaveBeenCalledOnce();
  expect(await run(jobOf(school))).toEqual(first);
});

test('abandoned runs do not queue up in a worker that is still starting', async () => {
  const { workers, run, abandon } = pool(() => new Promise((resolve) => setTimeout(resolve, 1000)));
  for (let i = 0; i < 3; i++) await abandon(jobOf(school));
  await Promise.all([run(jobOf(school)), vi.advanceTimersByTimeAsync(2000)]);
  expect(workers.map(({ columnsSent }) => columnsSent.length)).toEqual([2]);
});

test('a worker is replaced if it is busy with other data, or has failed', async () => {
  const { workers, run, abandon } = pool((index) => [FOR_EVER, () => Promise.reject(new Error('died'))][index]?.());
  await abandon(jobOf(machines));
  await expect(run(jobOf(school))).rejects.toThrow('died');
  expect(await run(jobOf(school))).toEqual(await pool().run(jobOf(school)));
  expect(workers.map(({ terminate }) => terminate.mock.calls.length)).toEqual([1, 1, 0]);
});
