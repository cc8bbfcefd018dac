import { describe, expect, test } from 'vitest';
import { MAX_PRODUCT, MemoryBudgetError, planCombination, Runner, Schedule, SUM_PRODUCT, Tensor } from '../../index.ts';
import { expectClose, forSeeds, KERNELS, variableOf } from '../../../test/enumeration.ts';

const filled = (dice, variables) => new Tensor(variables).map(() => dice.random() * 2 - 0.5);

describe.each(KERNELS)('%s kernels', (kernels) => {
  test('a fused step equals combining and then projecting, in any layout', () =>
    forSeeds(300, (dice) => {
      const sizes = dice.pick([
        [1, 2, 2, 3, 4, 5, 7],
        [2, 3, 131, 9],
        [2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 3],
        [600, 3, 2],
      ]);
      const pool = sizes.map((size, i) => variableOf(`v${i}`, size));
      const [a, b] = [filled(dice, dice.some(pool, 0.7)), filled(dice, dice.some(pool, 0.6))];
      const product = a.multiply(b);
      const keep = dice.some(product.variables, dice.pick([0.1, 0.5, 0.9]));
      const algebra = dice.pick([SUM_PRODUCT, SUM_PRODUCT, MAX_PRODUCT]);
      const schedule = new Schedule();
      const inputs = [schedule.input(a.variables), schedule.input(b.variables)];
      const result = schedule.store(schedule.combine(...inputs, keep, algebra));
      const runner = new Runner(schedule, { kernels }).set(inputs[0], a.values).set(inputs[1], b.values);
      expectClose(runner.get(result), product.project(algebra.project, { only: keep }).reorder(result.axes).values);
      expect(runner.kernels).toBe(kernels);
    }));

  test.each([
    ['sum-product', SUM_PRODUCT, undefined],
    ['min-sum', { combine: (a, b) => a + b, project: Math.min }, true],
    ['sum-sum, which does not distribute', { combine: (a, b) => a + b, project: (a, b) => a + b }, undefined],
  ])('a planned combination is right for %s', (_, algebra, distributive) =>
    forSeeds(60, (dice) => {
      const pool = [1, 2, 2, 3, 3, 2].map((size, i) => variableOf(`v${i}`, size));
      const tensors = Array.from({ length: 1 + dice.below(16) }, () => filled(dice, dice.some(pool, 0.35)));
      const whole = tensors.reduce((a, b) => a.combine(b, algebra.combine));
      const only = dice.some(whole.variables, 0.3);
      expectClose(
        planCombination(tensors, { only }, { algebra, distributive, kernels }).run().values,
        whole.project(algebra.project, { only }).reorder(only).values,
      );
    }),
  );
});

/** A chain of matrices times a vector, each step as large as the last. */
function chain(length, size) {
  const axes = Array.from({ length: length + 2 }, (_, i) => variableOf(`v${i}`, size));
  const schedule = new Schedule();
  const inputs = [schedule.input([axes[0], axes[1]])];
  let table = inputs[0];
  for (let i = 1; i <= length; i++)
    table = schedule.combine(table, (inputs[i] = schedule.input([axes[i], axes[i + 1]])), [axes[0], axes[i + 1]]);
  const result = schedule.store(schedule.project(table, []));
  const runnerWith = (options) =>
    inputs.reduce(
      (runner, input) => runner.set(input, new Float64Array(size * size).fill(1 / size)),
      new Runner(schedule, options),
    );
  return { schedule, inputs, result, runnerWith };
}

test('the cheapest order is found, and its cost is known beforehand', () => {
  const axes = Array.from({ length: 30 }, (_, i) => variableOf(`v${i}`, 10));
  const plan = planCombination(
    axes.slice(1).map((axis, i) => new Tensor([axes[i], axis]).fill(0.1)),
    { only: [axes[0]] },
  );
  expect(plan.operations).toBe(29 * 100);
  expect(plan.peakBytes).toBeLessThan(50_000);
  expectClose(plan.run().values, new Array(10).fill(1));
});

test('tells what is ready, and frees a table only after its last use', () => {
  const { schedule } = chain(2, 2);
  const done = new Set();
  const waves = [];
  for (let ready = schedule.ready(); ready.length > 0; ready = schedule.ready(done)) {
    waves.push(ready.map(({ kind }) => kind).join(' '));
    for (const step of ready) done.add(step);
  }
  expect(waves).toEqual(['load load load', 'combine', 'free free combine', 'free free project', 'store free']);
  expect(schedule.cost).toBe(8 + 8 + 4);
});

test('an edit recomputes only what depends on it', async () => {
  const { inputs, result, runnerWith } = chain(10, 4);
  const runner = runnerWith({});
  await runner.run();
  expect(runner.recomputed).toBe(22);
  runner.set(inputs[10], new Float64Array(16).fill(0.5));
  expectClose(runner.get(result), [8]);
  expect(runner.recomputed).toBe(3);
});

test('a tight budget reuses memory, and one too tight is refused before any work', () => {
  const { inputs, result, runnerWith } = chain(20, 40);
  const tight = runnerWith({ memoryBudget: runnerWith({}).bytes / 2 });
  expect(tight.bytes).toBeLessThan(runnerWith({}).bytes / 2);
  expectClose(tight.get(result), [40]);
  expectClose(tight.set(inputs[20], new Float64Array(1600).fill(0.05)).get(result), [80]);
  expect(() => runnerWith({ memoryBudget: 20_000 })).toThrow(MemoryBudgetError);
});

test('reports progress, can be cancelled, and shares memory with another run', async () => {
  const { result, runnerWith } = chain(8, 130);
  const [runner, controller, seen] = [runnerWith({}), new AbortController(), []];
  const other = chain(2, 3);
  const onProgress = (fraction) => {
    expectClose(other.runnerWith({}).get(other.result), [3]);
    if (seen.push(fraction) === 3) controller.abort();
  };
  await expect(runner.run({ signal: controller.signal, onProgress })).rejects.toThrow('abort');
  expect(seen.length === 3 && seen[0] < seen[1] && seen[1] < seen[2] && seen[2] < 1).toBe(true);
  expectClose(runner.get(result), [130]);
});
