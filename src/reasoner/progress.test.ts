import { expect, test } from 'vitest';
import { example } from '../../test/files.ts';
import { answerQuery } from './answer.ts';

const ABILITY = 'Student[Ana].ability';
const QUERIES = [
  {},
  { targets: [ABILITY], logEvidence: false },
  { method: 'gibbs' },
  { method: 'importance', samples: 3000 },
  { memoryBudget: 100 },
  {
    explain: 'all',
    joint: ['budget', ABILITY],
    information: ABILITY,
    sensitivity: { variable: ABILITY, state: 'high' },
  },
];

async function progressOf(query) {
  const seen = [];
  await answerQuery(await example('school'), query, { onProgress: (fraction) => seen.push(fraction) });
  return seen;
}

test.each(QUERIES)('progress rises from 0 to 1: %j', async (query) => {
  const seen = await progressOf(query);
  expect([seen[0], seen.at(-1)]).toEqual([0, 1]);
  expect(seen.filter((fraction, i) => fraction <= seen[i - 1])).toEqual([]);
});

test('progress moves while sampling, in steps that are not large', async () => {
  const seen = await progressOf({ method: 'gibbs' });
  expect(seen.length).toBeGreaterThan(8);
  expect(Math.max(...seen.slice(1).map((fraction, i) => fraction - seen[i]))).toBeLessThan(0.35);
});

test.each(QUERIES)('a query can be cancelled at every report, and reports no more: %j', async (query) => {
  const [model, seen] = [await example('school'), await progressOf(query)];
  for (const at of seen.slice(0, -1)) {
    const [controller, reason] = [new AbortController(), new Error('enough')];
    let last;
    const onProgress = (fraction) => (last = fraction) >= at && controller.abort(reason);
    await expect(answerQuery(model, query, { signal: controller.signal, onProgress })).rejects.toBe(reason);
    expect(last).toBe(at);
  }
});

test('a query can be cancelled beforehand, and while its threads start', async () => {
  await expect(answerQuery(await example('school'), {}, { signal: AbortSignal.abort() })).rejects.toThrow(/abort/);
  const school = await example('school');
  const copies = Array.from({ length: 200 }, (_, i) => ({
    ...school.attributes.find(({ name }) => name === 'budget'),
    id: `b${i}`,
    name: `b${i}`,
  }));
  const controller = new AbortController();
  let closed = 0;
  const start = () => new Promise(() => setTimeout(() => controller.abort()));
  const threads = { count: 2, spawn: () => ({ start, close: () => closed++ }) };
  await expect(
    answerQuery(
      { ...school, attributes: [...school.attributes, ...copies] },
      { method: 'gibbs' },
      { signal: controller.signal, threads },
    ),
  ).rejects.toThrow(/abort/);
  expect(closed).toBe(2);
});
