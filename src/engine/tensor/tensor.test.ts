import { describe, expect, test } from 'vitest';
import { discretized, Instantiation, integerRange, labelled, Tensor } from '../../index.ts';
import { combinations, expectClose, forSeeds, variableOf } from '../../../test/enumeration.ts';
import { seededRandom } from '../random.ts';
import { resolveFinding, stateOfNumber } from './variable.ts';

const POOL = [1, 2, 2, 3, 4].map((size, i) => variableOf(`v${i}`, size));

const assignments = (variables) =>
  combinations(variables.map(({ size }) => size)).map((states) =>
    Object.fromEntries(variables.map(({ name }, i) => [name, states[i]])),
  );

/** A tensor, and the function that it tabulates. */
function randomTensor(dice, variables = dice.some(POOL)) {
  const cells = new Map(assignments(variables).map((at) => [JSON.stringify(at), 0.1 + dice.random()]));
  const valueAt = (at) => cells.get(JSON.stringify(Object.fromEntries(variables.map(({ name }) => [name, at[name]]))));
  return { tensor: new Tensor(variables, [...cells.values()]), valueAt, variables };
}

describe('against enumeration', () => {
  test.each([
    ['add', (a, b) => a + b],
    ['subtract', (a, b) => a - b],
    ['multiply', (a, b) => a * b],
    ['divide', (a, b) => a / b],
  ])('%s broadcasts', (name, operator) =>
    forSeeds(40, (dice) => {
      const [a, b] = [randomTensor(dice), randomTensor(dice)];
      const result = a.tensor[name](b.tensor);
      expect(new Set(result.variables)).toEqual(new Set([...a.variables, ...b.variables]));
      for (const at of assignments(result.variables))
        expectClose(result.get(at), operator(a.valueAt(at), b.valueAt(at)));
      expectClose(
        a.tensor[name](2).values,
        a.tensor.values.map((value) => operator(value, 2)),
      );
    }),
  );

  test.each([
    ['sum', (a, b) => a + b],
    ['product', (a, b) => a * b],
    ['max', (a, b) => Math.max(a, b)],
    ['min', (a, b) => Math.min(a, b)],
  ])('%s projects in and out', (name, operator) =>
    forSeeds(40, (dice) => {
      const { tensor, valueAt, variables } = randomTensor(dice);
      const kept = dice.some(variables);
      const dropped = variables.filter((variable) => !kept.includes(variable));
      for (const result of [
        tensor[name]({ only: kept }),
        tensor[name]({ except: dropped.map((variable) => variable.name) }),
      ]) {
        expect(result.variables.length).toBe(kept.length);
        for (const at of assignments(kept))
          expectClose(
            result.get(at),
            assignments(dropped)
              .map((rest) => valueAt({ ...at, ...rest }))
              .reduce(operator),
          );
      }
    }),
  );

  test('extract, reorder, replace, set, fill, map and reduce', () =>
    forSeeds(40, (dice) => {
      const { tensor, valueAt, variables } = randomTensor(dice, dice.shuffle(POOL));
      const fixed = dice.pick(assignments(dice.some(variables)));
      const [slice, reordered] = [tensor.extract(fixed), tensor.reorder(POOL)];
      for (const at of assignments(slice.variables)) expect(slice.get(at)).toBe(valueAt({ ...at, ...fixed }));
      expect([...reordered.values]).toEqual(assignments(POOL).map(valueAt));
      const at = dice.pick(assignments(variables));
      expect(tensor.replace('v3', variableOf('w', 3)).get({ ...at, w: at.v3 })).toBe(valueAt(at));
      expect(tensor.map((value) => -value).get(at)).toBe(-valueAt(at));
      expectClose(
        tensor.reduce((sum, value) => sum + value, 0),
        assignments(variables).reduce((sum, cell) => sum + valueAt(cell), 0),
      );
      expect(new Tensor(variables).fill((cell) => tensor.get(cell))).toEqual(tensor);
      expect(
        tensor
          .set(at, 9)
          .argmax()
          .map((cell) => variables.map((variable) => cell.index(variable))),
      ).toEqual([variables.map(({ name }) => at[name])]);
      expect(tensor.set(at, 0).argmin()).toEqual(tensor.find((value) => value < 0.05));
    }));

  test('normalise, entropy and divergence', () =>
    forSeeds(40, (dice) => {
      const variables = dice.shuffle(POOL).slice(0, 3);
      const [a, b] = [randomTensor(dice, variables), randomTensor(dice, dice.shuffle(variables))];
      const distribution = ({ valueAt }) =>
        assignments(variables)
          .map(valueAt)
          .map((value, _, all) => value / all.reduce((x, y) => x + y));
      const [p, q] = [distribution(a), distribution(b)];
      expectClose(a.tensor.normalise().values, p);
      expectClose(a.tensor.normalise().entropy(), -p.reduce((sum, x) => sum + x * Math.log2(x), 0));
      expectClose(
        a.tensor.normalise().divergence(b.tensor.normalise()),
        p.reduce((sum, x, i) => sum + x * Math.log2(x / q[i]), 0),
      );
      const child = dice.pick(variables);
      for (const at of assignments(variables)) {
        expectClose(
          a.tensor.normalise(child).get(at),
          a.valueAt(at) / assignments([child]).reduce((sum, own) => sum + a.valueAt({ ...at, ...own }), 0),
        );
      }
    }));
});

test('samples follow the values, and never fall on a zero', () => {
  const tensor = new Tensor([POOL[3]], [3, 0, 1]);
  const random = seededRandom(1);
  const counts = [0, 0, 0];
  for (let i = 0; i < 20_000; i++) counts[tensor.sample(random).index('v3')] += 1 / 20_000;
  expectClose(counts, [0.75, 0, 0.25], 0.01);
  expect(counts[1]).toBe(0);
});

test('prints as a table, and refuses what does not fit', () => {
  const tensor = new Tensor([POOL[1], POOL[2]], [0.1, 0.9, 0.25, 0.75]);
  expect(String(tensor)).toBe('v1  v2=s0  v2=s1\ns0  0.1    0.9\ns1  0.25   0.75');
  expect(() => new Tensor([POOL[1]], [1])).toThrow('needs 2 numbers, not 1');
  expect(() => tensor.get({ v1: 0 })).toThrow('No state is given for v2');
  expect(() => tensor.replace('v1', POOL[3])).toThrow('3 states');
  expect(() => tensor.fill(0).normalise()).toThrow('no distribution');
});

test('an instantiation steps both ways over all variables, a subset, or all but a subset', () => {
  const at = new Instantiation([labelled('a', ['x', 'y']), integerRange('b', 5, 7), labelled('c', ['p', 'q'])]);
  const walk = (step) => {
    const seen = [];
    do seen.push(Object.values(at.toJSON()).join(''));
    while (step());
    return seen.join(' ');
  };
  expect(walk(() => at.next())).toBe('x5p x5q x6p x6q x7p x7q y5p y5q y6p y6q y7p y7q');
  at.set('a', 'y');
  expect(walk(() => at.next({ only: ['b'] }))).toBe('y5p y6p y7p');
  at.set('c', 1);
  expect(walk(() => at.previous({ except: ['b'] }))).toBe('y5q y5p x5q x5p');
  expect([at.label('a'), at.index('c')]).toEqual(['y', 1]);
});

test('findings on numeric variables', () => {
  const [range, intervals] = [integerRange('n', 1, 4), discretized('t', [0, 10, 20, Infinity])];
  const weights = (variable, finding) => [...resolveFinding(variable, finding)];
  expect([3, 1].map((equals) => resolveFinding(range, { equals }))).toEqual([2, 0]);
  expect([0, 10, 19.9, 1e9].map((equals) => resolveFinding(intervals, { equals }))).toEqual([0, 1, 1, 2]);
  expect([weights(range, { below: 3 }), weights(range, { above: 3 }), weights(range, { between: [2, 3] })]).toEqual([
    [1, 1, 0, 0],
    [0, 0, 0, 1],
    [0, 1, 1, 0],
  ]);
  expect([weights(intervals, { below: 15 }), weights(intervals, { above: 20 })]).toEqual([
    [1, 0.5, 0],
    [0, 0, 1],
  ]);
  expect(() => resolveFinding(intervals, { above: 30 })).toThrow('endless');
  expect(() => resolveFinding(intervals, { equals: -1 })).toThrow('no state');
  expect(() => resolveFinding(POOL[1], { below: 1 })).toThrow('not numeric');
});

test.each([
  [[0, 0, 10, 20], '0 | (0, 10) | [10, 20]'],
  [[0, 5, 5, 10], '[0, 5) | 5 | (5, 10]'],
  [[0, 10, 10], '[0, 10) | 10'],
  [[0, 0, 1, 1], '0 | (0, 1) | 1'],
  [[30, 20, 5, 0], '[20, 30] | [5, 20) | [0, 5)'],
  [[Infinity, 5, 5, 0, 0], '(5, inf] | 5 | (0, 5) | 0'],
  [[-Infinity, 0, Infinity], '[-inf, 0) | [0, inf]'],
])('ticks %j give the states %s, and each number falls where its label says', (ticks, labels) => {
  const variable = discretized('t', ticks);
  expect(variable.states.join(' | ')).toBe(labels);
  const holds = (label, x) => {
    const [low, high = low] = label.match(/-?(inf|\d+)/g).map((end) => Number(end.replace('inf', 'Infinity')));
    return (label.startsWith('(') ? x > low : x >= low) && (label.endsWith(')') ? x < high : x <= high);
  };
  for (const x of [NaN, -Infinity, Infinity, ...ticks.flatMap((tick) => [tick - 0.5, tick, tick + 0.5])])
    expect(stateOfNumber(variable, x)).toBe(variable.states.findIndex((label) => holds(label, x)));
});

test('a range takes a point state whole or not at all, whichever way the ticks run', () => {
  const ranges = [{ below: 0 }, { above: 0 }, { below: 5 }, { between: [0, 15] }];
  const weights = (ticks) => ranges.map((range) => [...resolveFinding(discretized('t', ticks), range)]);
  const rising = weights([0, 0, 10, 20]);
  expect(rising.map(String)).toEqual(['0,0,0', '0,1,1', '1,0.5,0', '1,1,0.5']);
  expect(weights([20, 10, 0, 0])).toEqual(rising.map((row) => row.toReversed()));
});

test('intervals may have names, and ticks must keep one direction', () => {
  expect(resolveFinding(discretized('t', [0, 2, 9], ['low', 'high']), { equals: 2 })).toBe(1);
  expect(() => discretized('t', [0, 2, 9], ['low'])).toThrow('needs 2 ticks');
  for (const ticks of [[1], [0, 2, 1], [0, 0, 0, 1], [0, NaN], [NaN, 0], [1, 2, 1]])
    expect(() => discretized('t', ticks)).toThrow('two or more ticks');
});
