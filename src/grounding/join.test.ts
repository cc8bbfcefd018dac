import { expect, test, vi } from 'vitest';
import { columnOf } from '../data/column.ts';
import { tableOf } from '../data/table.ts';
import { modelOf, posteriorsOf, prm } from '../../test/files.ts';
import { finish } from '../engine/work.ts';
import { keyMatcher, stateMatcher } from '../model/cells.ts';
import { Grounding } from './grounding.ts';
import { Join } from './join.ts';
import { Population } from './population.ts';

vi.mock('../model/limits.ts', async (original) => {
  const limits = await original();
  return { ...limits, LIMITS: { ...limits.LIMITS, joinSteps: 100 } };
});

async function joined(children, parents, constraint = 'A.code=B.code') {
  const entity = (name) =>
    `<Entity name="${name}"><Attribute name="code" type="NotProbabilistic"/><Attribute name="x" type="Binary"/></Entity>`;
  const model = await modelOf(
    prm(
      `<Entities>${entity('A')}${entity('B')}</Entities>`,
      `<Dependency parent="B.x" child="A.x" constraint="${constraint}" aggregator="EXISTS(1)"/>`,
    ),
  );
  const tables = [children, parents].map((codes, i) => [
    model.classes[i].id,
    tableOf(codes.length, { pk: codes.map((_, row) => `k${row}`), [model.attributes[2 * i].id]: codes }),
  ]);
  const population = new Population({ ...model, tables: Object.fromEntries(tables) });
  return { population, join: new Join(population, model.dependencies[0]) };
}

test.each([
  [
    ['3.1', '3.10'],
    ['3.10', '3.1', '3.1'],
    [[1, 2], [0]],
  ],
  [['12'], ['012', '12'], [[1]]],
  [['3.1', '3.10', '3.20'], ['3.2'], [[], [], []]],
  [
    ['1.0', '2.0', 'N/A'],
    ['2', '1', 'N/A'],
    [[1], [0], []],
  ],
  [['ab'], ['AB'], [[0]]],
  [['ab', 'AB'], ['AB'], [[], [0]]],
])('%j joins %j', async (children, parents, expected) => {
  const { join } = await joined(children, parents);
  expect(children.map((_, child) => join.matches(join.child, child, join.parent))).toEqual(expected);
});

test.each([
  [
    ['1', '2'],
    ['2.0', '1.0'],
    [1, 0],
  ],
  [['12'], ['12', '012'], [0, -2]],
  [
    ['3.1', '3.10', '3.20'],
    ['3.10', '3.2'],
    [1, -2],
  ],
  [
    ['NA', 'DE'],
    ['NA', 'de', '-'],
    [0, 1, -2],
  ],
])('the keys %j are named by %j', (keys, cells, rows) =>
  expect(cells.map(keyMatcher(keys, columnOf(cells)))).toEqual(rows),
);

test('a number picks the state that spells it plainly, and inf an endless interval', async () => {
  expect(['1', '01', '1.0', '2'].map(stateMatcher({ states: ['01', '1', '02'] }))).toEqual([1, 0, 1, 2]);
  const model = await modelOf(
    prm(
      '<Variables><Attribute name="gate" type="Enumerated" description="01,1"/><Attribute name="load" type="Discretized" ticks="0,1,Infinity"/></Variables>',
      '',
    ),
  );
  for (const load of ['inf', 'Infinity', Infinity, { between: [1, 'inf'] }])
    expect(await posteriorsOf(model, { evidence: { gate: 1, load } })).toEqual({
      gate: { '01': 0, 1: 1 },
      load: { '[0, 1)': 0, '[1, inf]': 1 },
    });
});

const same = (count) => new Array(count).fill('x');

test("a join's limit does not add up over groundings", async () => {
  const { population } = await joined(same(10), same(10));
  for (let edit = 0; edit < 3; edit++) expect(() => finish(new Grounding(population).groundAll())).not.toThrow();
  const tooLarge = await joined(same(10), same(11));
  expect(() => finish(new Grounding(tooLarge.population).groundAll())).toThrow('joins more than 100 rows');
});

test.each([
  [same(10), same(10), 'A.code=B.code', true],
  [same(10), same(11), 'A.code=B.code', false],
  [[...same(10), 'y', ''], [...same(10), 'z', ''], 'A.code=B.code', true],
  [same(10), same(11), 'A.code!=B.code', false],
  [same(5), same(4), 'A.code=B:other.code,B:other.code=B.code', true],
  [same(6), same(4), 'A.code=B:other.code,B:other.code=B.code', false],
])('the indexes tell whether a join fits (%#)', async (children, parents, constraint, fits) => {
  const { join } = await joined(children, parents, constraint);
  if (fits) expect(() => join.checkSize()).not.toThrow();
  else expect(() => join.checkSize()).toThrow('joins more than 100 rows');
});
