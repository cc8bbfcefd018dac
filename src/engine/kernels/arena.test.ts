import { afterEach, expect, test, vi } from 'vitest';

const refuse = function () {
  throw new RangeError('could not allocate memory');
};

/** Arenas are shared, so each test loads the engine afresh. */
async function engine() {
  vi.resetModules();
  return { ...(await import('./arena.ts')), ...(await import('../../index.ts')) };
}

afterEach(() => vi.restoreAllMocks());

test.each([
  ['made', () => vi.spyOn(WebAssembly, 'Memory').mockImplementation(refuse)],
  ['grown', () => vi.spyOn(WebAssembly.Memory.prototype, 'grow').mockImplementation(refuse)],
])('when WebAssembly memory cannot be %s, the plain kernels answer', async (_, limit) => {
  const { Arena, Inference, labelled, Network } = await engine();
  limit();
  const network = new Network();
  network.add(labelled('a', ['x', 'y']), [], [1, 3]);
  network.add(labelled('b', ['x', 'y']), ['a'], [1, 1, 1, 3]);
  expect(new Inference(network).posteriors().of('b').get({ b: 'y' })).toBeCloseTo(11 / 16, 12);
  expect(Arena.claim('simd', {}, 10).kernels).toBe('typescript');
});

test('when no memory can be had, the refusal is one that sampling can follow', async () => {
  const { Arena, MemoryBudgetError } = await engine();
  const claim = () => Arena.claim('typescript', {}, 2 ** 50);
  expect(claim).toThrow(MemoryBudgetError);
  expect(claim).toThrow('Exact inference would need 8 PB of memory, which the system refused.');
});
