import { expect, test } from 'vitest';
import {
  ancestors,
  components,
  descendants,
  dSeparated,
  Fragment,
  Inference,
  minimalConditioningSet,
  moralGraph,
  Network,
  topologicalOrder,
} from '../../index.ts';
import { enumerate, expectClose, forSeeds, randomNetwork, totalOf, variableOf } from '../../../test/enumeration.ts';

/** "a b:a c:ab" makes c a child of a and b. Each variable copies its first parent nine times in ten. */
function networkOf(text) {
  const network = new Network();
  for (const [name, parents = ''] of text.split(' ').map((part) => part.split(':'))) {
    const rows = Array.from({ length: 2 ** parents.length }, (_, row) =>
      row < 2 ** parents.length / 2 ? [0.9, 0.1] : [0.1, 0.9],
    );
    network.add(variableOf(name, 2), [...parents], rows.flat());
  }
  return network;
}

const names = (variables) =>
  [...variables]
    .map(({ name }) => name)
    .sort()
    .join('');

test('graph questions', () => {
  const network = networkOf('a b c:ab d:c e:b f');
  const [a, b, c, d, e] = network.nodes();
  expect([names(ancestors(network, [d])), names(descendants(network, [b])), components(network).map(names)]).toEqual([
    'abc',
    'cde',
    ['abcde', 'f'],
  ]);
  expect([
    names(moralGraph(network).get(a)),
    names(moralGraph(network, [a, e]).keys()),
    names(moralGraph(network, [a, e]).get(a)),
  ]).toEqual(['bc', 'abe', '']);
  expect(names(minimalConditioningSet(network, [d], [a, c, e]))).toBe('c');
  network.setCpd(a, [1, 0, 0, 1], [e]);
  expect(
    topologicalOrder(network)
      .map(({ name }) => name)
      .join(''),
  ).toBe('beacdf');
  expect(network.size()).toMatchObject({ variables: 6, arcs: 5, parameters: 12, largestTable: 8 });
  expect(() => network.setCpd(b, [1, 0, 0, 1], [d])).toThrow('cycle');
  expect(() => network.remove(c)).toThrow('d depends on it');
  expect(() => network.setCpd(d, [1, -1, 0, 1])).toThrow('negative');
  expect(network.check()).toEqual([]);
});

test('d-separation is independence in a generic network, and a minimal conditioning set tells as much as the whole', () =>
  forSeeds(150, (dice) => {
    const { network, nodes } = randomNetwork(dice, { zeros: 0, most: 6 });
    const [x, y, ...rest] = dice.shuffle([...nodes.keys()]);
    if (y === undefined || nodes.some(({ variable }) => variable.size === 1)) return;
    const given = dice.some(rest);
    const worlds = enumerate(nodes);
    const chance = (known) =>
      totalOf(worlds, (states) => [x, ...known].every((i) => states[i] === 0)) /
      totalOf(worlds, (states) => known.every((i) => states[i] === 0));
    const variables = (list) => list.map((i) => nodes[i].variable);
    expect(dSeparated(network, variables([x]), variables([y]), variables(given))).toBe(
      Math.abs(chance(given) - chance([y, ...given])) < 1e-13,
    );
    const minimal = minimalConditioningSet(network, variables([x]), variables([y, ...given]));
    expectClose(chance([y, ...given].filter((i) => minimal.has(nodes[i].variable))), chance([y, ...given]));
    const { states, weight } = dice.pick(worlds);
    expectClose(
      network.logJointProbability(Object.fromEntries(states.map((state, i) => [`v${i}`, state]))),
      Math.log(weight),
    );
  }));

test('a fragment follows its network, takes local tables, and gives them back', () => {
  const network = networkOf('a b:a c:b d:c');
  const fragment = new Fragment(network).install(['b', 'c']);
  const inference = new Inference(fragment);
  const chanceOfC = () => inference.posteriors().of('c').values[0];
  expect(fragment.check()).toEqual(['b lacks its parent a.']);
  expect(chanceOfC).toThrow('b lacks its parent a');
  expect(() => fragment.toNetwork()).toThrow('lacks');

  fragment.setLocal('b', [0, 1]);
  expectClose(chanceOfC(), 0.1);
  network.setCpd('c', [0.9, 0.1, 0.3, 0.7]);
  expectClose(chanceOfC(), 0.3);
  const copy = fragment.toNetwork();
  fragment.clearLocal('b').installWithAncestors(['b']);
  expectClose(chanceOfC(), 0.82 * 0.9 + 0.18 * 0.3);
  fragment.setLocal('c', [0.5, 0.5, 0, 1], ['a']).uninstall('b');
  expectClose(chanceOfC(), 0.45);
  expect([
    names(fragment.nodes()),
    names(copy.nodes()),
    [...copy.cpd('b').values],
    [...network.cpd('b').values],
  ]).toEqual(['ac', 'bc', [0, 1], [0.9, 0.1, 0.1, 0.9]]);
  expect(fragment.setLocal('a', [1, 0, 0, 1], ['c']).check()[0]).toContain('cycle');
});
