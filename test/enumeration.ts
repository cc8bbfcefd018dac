import fc from 'fast-check';
import { expect } from 'vitest';
import { labelled, Network } from '../src/index.ts';
import { seededRandom } from '../src/engine/random.ts';

export const KERNELS = ['simd', 'typescript'] as const;

/** Checks a property on many seeded cases. A failure prints the seed of its case. */
export function forSeeds(runs, check) {
  return fc.assert(
    fc.asyncProperty(fc.nat(), async (seed) => void (await check(diceOf(seed)))),
    { numRuns: runs, seed: 20, endOnFailure: true },
  );
}

export function diceOf(seed) {
  const random = seededRandom(seed);
  const below = (count) => Math.floor(random() * count);
  const shuffle = (items) =>
    items
      .map((item) => [random(), item])
      .sort((a, b) => a[0] - b[0])
      .map(([, item]) => item);
  return {
    random,
    below,
    shuffle,
    pick: (items) => items[below(items.length)],
    some: (items, share = 0.5) => shuffle(items).filter(() => random() < share),
  };
}

export const variableOf = (name, size) =>
  labelled(
    name,
    Array.from({ length: size }, (_, state) => `s${state}`),
  );

/** Every combination of states, the last varying fastest. */
export function combinations(sizes) {
  return sizes.reduce(
    (rows, size) => rows.flatMap((row) => Array.from({ length: size }, (_, state) => [...row, state])),
    [[]],
  );
}

export function randomRows(dice, rows, width, zeros) {
  return Array.from({ length: rows }, () => {
    const row = Array.from({ length: width }, () => (dice.random() < zeros ? 0 : 0.05 + dice.random()));
    if (!row.some(Boolean)) row[dice.below(width)] = 1;
    const sum = row.reduce((a, b) => a + b);
    return row.map((value) => value / sum);
  }).flat();
}

/** A network, with its own plain description for the enumeration to work from. */
export function randomNetwork(dice, { most = 7, zeros = dice.pick([0, 0, 0.3, 0.6]) } = {}) {
  const network = new Network();
  const nodes = [];
  for (let i = 0, count = 1 + dice.below(most); i < count; i++) {
    const variable = variableOf(`v${i}`, dice.pick([1, 2, 2, 2, 3, 3, 4]));
    const parents = dice.some([...nodes.keys()], 0.45).slice(0, 3);
    const table = randomRows(
      dice,
      parents.reduce((rows, parent) => rows * nodes[parent].variable.size, 1),
      variable.size,
      zeros,
    );
    network.add(
      variable,
      parents.map((parent) => nodes[parent].variable),
      table,
    );
    nodes.push({ variable, parents, table });
  }
  return { network, nodes };
}

export function randomEvidence(dice, nodes, share = 0.3) {
  const findingOf = ({ states }) =>
    dice.random() < 0.7 ? dice.pick(states) : { likelihood: states.map(() => dice.pick([0, 0.2, 0.7, 3])) };
  return Object.fromEntries(dice.some(nodes, share).map(({ variable }) => [variable.name, findingOf(variable)]));
}

/** Every joint state with its probability times the evidence's weight. */
export function enumerate(nodes, { evidence = {}, do: held = {} } = {}) {
  return combinations(nodes.map(({ variable }) => variable.size)).map((states) => {
    const weight = nodes.reduce((product, { variable, parents, table }, i) => {
      const row = parents.reduce((index, parent) => index * nodes[parent].variable.size + states[parent], 0);
      const label = variable.states[states[i]];
      const finding = evidence[variable.name];
      const chance =
        variable.name in held ? Number(held[variable.name] === label) : table[row * variable.size + states[i]];
      return (
        product *
        chance *
        (finding === undefined
          ? 1
          : typeof finding === 'string'
            ? Number(finding === label)
            : finding.likelihood[states[i]])
      );
    }, 1);
    return { states, weight };
  });
}

export const totalOf = (worlds, test = () => true) =>
  worlds.reduce((sum, world) => sum + (test(world.states) ? world.weight : 0), 0);

export function expectClose(actual, expected, tolerance = 1e-10) {
  const [got, wanted] = [actual, expected].map((values) =>
    typeof values === 'number' ? [values] : Array.from(values),
  );
  expect(got.length).toBe(wanted.length);
  const isClose = got.every(
    (value, i) => value === wanted[i] || Math.abs(value - wanted[i]) <= tolerance * Math.max(1, Math.abs(wanted[i])),
  );
  if (!isClose) expect(got).toEqual(wanted);
}
