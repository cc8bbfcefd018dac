import { expect, test } from 'vitest';
import { columnOf } from '../data/column.ts';
import { expectClose } from '../../test/enumeration.ts';
import { finish } from '../engine/work.ts';
import { idOf, posteriorsOf } from '../../test/files.ts';
import { setCpds } from '../model/edits/cpds.ts';
import { chained, twoSided } from '../../test/latent-models.ts';
import { learn } from './learn.ts';

const SLOW = 60_000;

test.each([
  { seed: 1, length: 2 },
  { seed: 2, length: 4 },
  { seed: 3, length: 3, size: 3 },
  { seed: 4, length: 2, chains: 3 },
  { seed: 5, length: 2, cpds: { 'C.h0_1': '0.3 0.7 0.3 0.7', 'C.y0': '0.5 0.5 0.5 0.5' } },
  { seed: 6, length: 1, size: 3, cpds: { 'C.y0': '0.8 0.1 0.1  0.1 0.45 0.45  0.1 0.45 0.45' } },
])(
  'hidden attributes in a chain come to carry its signal: %j',
  async (shape) => {
    const model = await chained({ ...shape, rows: 120 });
    const { cpds, warnings } = finish(learn(model, { prior: 1, seed: shape.seed }));
    for (let chain = 0; chain < (shape.chains ?? 1); chain++) {
      const [x, y] = [`C[0].x${chain}`, `C[0].y${chain}`];
      const found = await posteriorsOf(setCpds(model, cpds), { evidence: { [x]: '1' }, hide: [y], targets: [y] });
      expect(found[y][1]).toBeGreaterThan(0.7);
    }
    expect(warnings.join()).not.toMatch(/no use/);
  },
  SLOW,
);

test.each([
  ['em', { seed: 1, viewers: 8, films: 14 }],
  ['sampled-em', { seed: 2, viewers: 32, films: 32 }],
  ['sampled-em', { seed: 3, viewers: 33, films: 33, size: 3 }],
])(
  'hidden kinds on both sides of a relationship are found by %s: %j',
  async (method, shape) => {
    const model = await twoSided(shape);
    const learnt = finish(learn(model, { prior: 1, seed: shape.seed }));
    const size = shape.size ?? 2;
    const liked = [...learnt.cpds[idOf(model, 'liked')].values].filter((_, cell) => cell % 2 === 1).sort();
    expectClose(liked, [...Array(size * size - size).fill(0.1), ...Array(size).fill(0.9)], 0.13);
    expect([learnt.method, learnt.warnings[0]]).toEqual([method, expect.stringMatching(/V.kind and F.kind.*names/)]);
  },
  SLOW,
);

test.each([1, 2, 3, 4])('a hidden state keeps the meaning that a given table gave it, with seed %i', async (seed) => {
  const model = await chained({ seed, length: 1, rows: 60, cpds: { 'C.y0': '0.3 0.7 0.7 0.3' } });
  const { cpds, warnings } = finish(learn(model, { prior: 1, seed }));
  expect([cpds[idOf(model, 'y0')].values[1] > 0.8, warnings]).toEqual([true, []]);
});

test('a hidden attribute that explains nothing is reported', async () => {
  const model = await chained({ seed: 1, length: 1, rows: 40 });
  const [[id, table]] = Object.entries(model.tables);
  const column = (cell) => columnOf(Array.from({ length: 40 }, (_, row) => String(cell(row) % 2)));
  const unrelated = { [idOf(model, 'x0')]: column((row) => row), [idOf(model, 'y0')]: column((row) => row >> 1) };
  const tables = { [id]: { ...table, columns: { ...table.columns, ...unrelated } } };
  expect(finish(learn({ ...model, tables }, { prior: 1 })).warnings).toEqual([
    'EM found no use for C.h0_0: every state has the same effects.',
  ]);
});

test(
  'sampled EM keeps a zero too',
  async () => {
    const blank = await twoSided({ seed: 4, viewers: 30, films: 30 });
    const liked = idOf(blank, 'liked');
    const values = Float64Array.of(0.2, 0.8, 1, 0, 0.7, 0.3, 0.2, 0.8);
    const { cpds, method } = finish(learn(setCpds(blank, { [liked]: { kind: 'table', values } }), { prior: 0 }));
    expect([method, cpds[liked].values[3]]).toEqual(['sampled-em', 0]);
  },
  SLOW,
);
