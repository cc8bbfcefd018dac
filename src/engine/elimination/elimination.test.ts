import { expect, test } from 'vitest';
import { CliqueGraph, eliminate, moralGraph } from '../../index.ts';
import { forSeeds, randomNetwork, variableOf } from '../../../test/enumeration.ts';
import { eliminateGreedily, HEURISTICS } from './greedy.ts';
import { improveOrder } from './search.ts';

test.each([...HEURISTICS, undefined])('%s gives a join tree of maximal cliques that covers every family', (heuristic) =>
  forSeeds(60, (dice) => {
    const { network, nodes } = randomNetwork(dice, { most: 14 });
    const last = dice.some(
      nodes.map(({ variable }) => variable),
      0.3,
    );
    const graph = moralGraph(network);
    const { order, fillIns, cliqueTree } = eliminate(graph, { heuristic, last: [last] });
    expect(new Set(order.slice(order.length - last.length))).toEqual(new Set(last));
    expect(cliqueTree.isJoinTree()).toBe(true);
    for (const { variable } of nodes) expect(cliqueTree.cliqueOf(variable, ...network.parents(variable))).toBeDefined();
    for (const clique of cliqueTree.cliques)
      expect(cliqueTree.cliques.filter((other) => clique.every((member) => other.includes(member))).length).toBe(1);
    const isFilled = (a, b) => fillIns.some((pair) => pair.includes(a) && pair.includes(b));
    for (const a of order)
      for (const b of order)
        if (a !== b) expect(cliqueTree.cliqueOf(a, b) !== undefined).toBe(graph.get(a).has(b) !== isFilled(a, b));
  }),
);

test('the weighted heuristics take the light chord of a square', () => {
  const problem = {
    sizes: [2, 50, 2, 50],
    scopes: [
      [0, 1],
      [1, 2],
      [2, 3],
      [3, 0],
    ],
  };
  for (const heuristic of HEURISTICS) expect(eliminateGreedily(problem, { heuristic }).order[0]).toBe(1);
});

test('more search improves a costly order, the same way every time', () => {
  const side = 11;
  const scopes = Array.from({ length: side * side }, (_, i) => [
    ...(i % side > 0 ? [[i, i - 1]] : []),
    ...(i >= side ? [[i, i - side]] : []),
  ]).flat();
  const problem = { sizes: new Array(side * side).fill(4), scopes };
  const first = eliminateGreedily(problem);
  const best = improveOrder(problem, first);
  expect(best.cells).toBeLessThan(first.cells);
  expect(new Set(best.order).size).toBe(side * side);
  expect(improveOrder(problem, first).order).toEqual(best.order);
});

test('a clique graph knows its separators, paths and faults', () => {
  const [a, b, c, d] = [...'abcd'].map((name) => variableOf(name, 2));
  const tree = new CliqueGraph(
    [[a, b], [b, c], [c, d], []],
    [
      [0, 1],
      [1, 2],
    ],
  );
  expect([tree.separator(0, 1), tree.path(2, 0), tree.path(0, 3), tree.cliqueOf(d), tree.isJoinTree()]).toEqual([
    [b],
    [2, 1, 0],
    undefined,
    2,
    true,
  ]);
  expect(tree.toDot()).toContain('0 -- 1 [label="b"];');
  expect(
    new CliqueGraph(
      [[a, b], [c], [a, d]],
      [
        [0, 1],
        [1, 2],
      ],
    ).hasRunningIntersection(),
  ).toBe(false);
  const loop = new CliqueGraph(
    [
      [a, b],
      [a, c],
      [a, d],
    ],
    [
      [0, 1],
      [1, 2],
      [2, 0],
    ],
  );
  expect([loop.hasRunningIntersection(), loop.isJoinTree()]).toEqual([true, false]);
});

test('a large grid, whose edges are hashed, is triangulated soundly', () => {
  const [width, length] = [5, 500];
  const sizes = new Array(width * length).fill(2);
  const scopes = sizes
    .flatMap((_, i) => [[i, i + width], ...((i + 1) % width ? [[i, i + 1]] : [])])
    .filter(([, other]) => other < sizes.length);
  const { order, neighbours } = eliminateGreedily({ sizes, scopes });
  const adjacent = sizes.map(() => new Set());
  const joinAll = (vertices) => vertices.forEach((a) => vertices.forEach((b) => a !== b && adjacent[a].add(b)));
  scopes.forEach(joinAll);
  expect(order.length).toBe(sizes.length);
  order.forEach((vertex, step) => {
    expect([...neighbours[step]].sort()).toEqual([...adjacent[vertex]].sort());
    joinAll(neighbours[step]);
    for (const other of neighbours[step]) adjacent[other].delete(vertex);
  });
});

test('many students who share courses are given up on early, with the courses to blame', () =>
  forSeeds(1, (dice) => {
    const [courses, students] = [300, 6000];
    const scopes = Array.from({ length: 10 * students }, (_, i) => [courses + (i % students), dice.below(courses)]);
    const problem = { sizes: new Array(courses + students).fill(2), scopes };
    const { cells, order, neighbours } = eliminateGreedily(problem, { bound: 2 ** 44 });
    expect(cells).toBe(Infinity);
    expect(order.length).toBeLessThan(students / 2);
    expect(neighbours.at(-1).length).toBeGreaterThan(20);
    expect(Math.max(...neighbours.at(-1))).toBeLessThan(courses);
  }));

function gridOf(side) {
  const sizes = new Array(side * side).fill(2);
  const scopes = sizes.map((_, i) => [i, ...(i % side ? [i - 1] : []), ...(i >= side ? [i - side] : [])]);
  return { sizes, scopes };
}

test('an order that passes the bound far from its end is not searched further, and one near its end is', () => {
  const options = { bound: 2 ** 44 };
  const [far, near] = [50, 30].map((side) => eliminateGreedily(gridOf(side), options));
  expect([far.cells, far.isHopeless, near.cells, near.isHopeless]).toEqual([Infinity, true, Infinity, false]);
});

test('the search still finds an order within a bound that the first one passes', () => {
  const problem = gridOf(14);
  const options = { bound: eliminateGreedily(problem).cells - 1 };
  const first = eliminateGreedily(problem, options);
  expect(first.cells).toBe(Infinity);
  expect(improveOrder(problem, first, options).cells).toBeLessThan(options.bound);
});
