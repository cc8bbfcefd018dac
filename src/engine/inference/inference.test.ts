import { describe, expect, test } from 'vitest';
import { ImpossibleEvidenceError, Inference, MemoryBudgetError, Network } from '../../index.ts';
import {
  combinations,
  diceOf,
  enumerate,
  expectClose,
  forSeeds,
  KERNELS,
  randomEvidence,
  randomNetwork,
  randomRows,
  totalOf,
  variableOf,
} from '../../../test/enumeration.ts';
import { resolveFinding } from '../tensor/variable.ts';
import { finish } from '../work.ts';
import { GradientPlan } from './gradient.ts';
import { Propagator } from './propagator.ts';

function expectPosteriors(inference, nodes, conditions, targets) {
  const worlds = enumerate(nodes, conditions);
  const total = totalOf(worlds);
  if (total === 0) return expect(() => inference.posteriors(conditions, targets)).toThrow(ImpossibleEvidenceError);
  const answer = inference.posteriors(conditions, targets);
  expectClose(answer.logEvidence, Math.log(total));
  nodes.forEach(({ variable }, i) => {
    if (targets && !targets.includes(variable)) return;
    expectClose(
      answer.of(variable).values,
      variable.states.map((_, state) => totalOf(worlds, (states) => states[i] === state) / total),
    );
  });
}

const randomConditions = (dice, nodes) => ({
  evidence: randomEvidence(dice, nodes),
  do: Object.fromEntries(dice.some(nodes, 0.1).map(({ variable }) => [variable.name, dice.pick(variable.states)])),
});

describe.each(KERNELS)('%s kernels against enumeration', (kernels) => {
  test('posteriors and the probability of the evidence', () =>
    forSeeds(400, (dice) => {
      const { network, nodes } = randomNetwork(dice);
      const variables = nodes.map(({ variable }) => variable);
      const options = {
        kernels,
        heuristic: dice.pick([undefined, 'min-fill', 'min-weight']),
        eliminateLast: dice.some(variables, 0.1),
      };
      expectPosteriors(
        new Inference(network, options),
        nodes,
        randomConditions(dice, nodes),
        dice.random() < 0.3 ? dice.some(variables) : undefined,
      );
    }));

  test('one engine stays right through a run of clicks and table edits', () =>
    forSeeds(80, (dice) => {
      const { network, nodes } = randomNetwork(dice, { most: 6 });
      const [inference, bystander] = [new Inference(network, { kernels }), new Inference(network, { kernels })];
      const targets = dice.random() < 0.3 ? dice.some(nodes).map(({ variable }) => variable) : undefined;
      const evidence = randomEvidence(dice, nodes);
      for (let step = 0; step < 14; step++) {
        const node = dice.pick(nodes);
        const { name, size } = node.variable;
        if (dice.random() < 0.25)
          network.setCpd(name, (node.table = randomRows(dice, node.table.length / size, size, dice.pick([0, 0.4]))));
        else if (name in evidence && dice.random() < 0.7) delete evidence[name];
        else Object.assign(evidence, randomEvidence(dice, [node], 1));
        if (dice.random() < 0.2) bystander.posteriors();
        expectPosteriors(inference, nodes, { evidence }, targets);
      }
    }));

  test('joint posteriors, the most probable explanation and MAP', () =>
    forSeeds(300, (dice) => {
      const { network, nodes } = randomNetwork(dice, { most: 6 });
      const conditions = randomConditions(dice, nodes);
      const worlds = enumerate(nodes, conditions);
      const inference = new Inference(network, { kernels });
      const chosen = dice.some([...nodes.keys()]).slice(0, 3);
      const variables = chosen.map((i) => nodes[i].variable);
      if (totalOf(worlds) === 0) {
        expect(() => inference.joint(variables, conditions)).toThrow(ImpossibleEvidenceError);
        return expect(() => inference.explain(conditions)).toThrow(ImpossibleEvidenceError);
      }
      const weightOf = (list, picked) =>
        totalOf(worlds, (states) => list.every((node, i) => states[node] === picked[i]));
      const weights = combinations(variables.map(({ size }) => size)).map((picked) => weightOf(chosen, picked));
      expectClose(
        inference.joint(variables, conditions).values,
        weights.map((weight) => weight / totalOf(worlds)),
      );
      for (const [list, over, best] of [
        [chosen, variables, Math.max(...weights)],
        [[...nodes.keys()], undefined, Math.max(...worlds.map(({ weight }) => weight))],
      ]) {
        const { states, logProbability } = inference.explain(conditions, over);
        expectClose(
          [
            logProbability,
            Math.log(
              weightOf(
                list,
                list.map((i) => states.index(`v${i}`)),
              ),
            ),
          ],
          [Math.log(best), Math.log(best)],
        );
      }
    }));

  test('the gradient by every number that bears on the evidence', () =>
    forSeeds(100, (dice) => {
      const { network, nodes } = randomNetwork(dice, { most: 5 });
      const evidence = randomEvidence(dice, nodes, 0.5);
      const total = totalOf(enumerate(nodes, { evidence }));
      if (total === 0) return;
      const resolved = new Map(
        Object.entries(evidence).map(([name, finding]) => [
          network.variable(name),
          resolveFinding(network.variable(name), finding),
        ]),
      );
      const { byCpd } = finish(new GradientPlan(network, resolved, new Set(), { kernels }).gradient());
      for (const node of nodes.filter(({ variable }) => byCpd.has(network.family(variable).cpd))) {
        const only = (cell) =>
          nodes.map((other) =>
            other === node ? { ...node, table: node.table.map((_, i) => Number(i === cell)) } : other,
          );
        expectClose(
          byCpd.get(network.family(node.variable).cpd),
          node.table.map((_, cell) => totalOf(enumerate(only(cell), { evidence })) / total),
        );
      }
      for (const name of Object.keys(evidence)) expect(byCpd.has(network.family(name).cpd)).toBe(true);
    }));

  test('no underflow, even where one state falls 10^-3000 behind and then catches up', () => {
    const network = new Network();
    const cause = network.add(variableOf('cause', 2), [], [0.7, 0.3]);
    const evidence = {};
    for (const [side, table] of [
      ['a', [0.5, 0.5, 0.9995, 0.0005]],
      ['b', [0.9995, 0.0005, 0.5, 0.5]],
    ]) {
      const relay = network.add(variableOf(side, 2), [cause], [1, 0, 0, 1]);
      for (let i = 0; i < 1000; i++) evidence[network.add(variableOf(`${side}${i}`, 2), [relay], table).name] = 's1';
    }
    const inference = new Inference(network, { kernels });
    const answer = inference.posteriors({ evidence });
    const logEvidence = 1000 * Math.log(0.5 * 0.0005);
    expectClose([...answer.of(cause).values, answer.logEvidence], [0.7, 0.3, logEvidence], 1e-8);
    expectClose(inference.explain({ evidence }).logProbability, logEvidence + Math.log(0.7));
    expectClose(inference.joint(['a', 'b'], { evidence }).values, [0.7, 0, 0, 0.3], 1e-8);
  });
});

test('impossible evidence names a smallest set of findings that conflict', () =>
  forSeeds(300, (dice) => {
    const { network, nodes } = randomNetwork(dice, { zeros: 0.5, most: 6 });
    const evidence = randomEvidence(dice, nodes, 0.8);
    const isImpossible = (names) =>
      totalOf(enumerate(nodes, { evidence: Object.fromEntries(names.map((name) => [name, evidence[name]])) })) === 0;
    const names = Object.keys(evidence);
    if (!isImpossible(names)) return;
    const subsets = combinations(names.map(() => 2)).map((marks) => names.filter((_, i) => marks[i]));
    let conflict;
    try {
      new Inference(network).posteriors({ evidence });
    } catch (error) {
      conflict = error.conflict;
    }
    expect([isImpossible(conflict), conflict.length]).toEqual([
      true,
      Math.min(...subsets.filter(isImpossible).map(({ length }) => length)),
    ]);
  }));

/** Every pair of roots has a child, so all the roots end up in one clique. */
function allPairs(count) {
  const dice = diceOf(1);
  const network = new Network();
  const roots = Array.from({ length: count }, (_, i) =>
    network.add(variableOf(`r${i}`, 2), [], randomRows(dice, 1, 2, 0)),
  );
  const children = roots.flatMap((a, i) =>
    roots.slice(0, i).map((b) => network.add(variableOf(`${a.name}${b.name}`, 2), [a, b], randomRows(dice, 4, 2, 0))),
  );
  return { network, children };
}

test('barren variables do not make a network too wide', () => {
  const { network, children } = allPairs(60);
  const conditions = { evidence: { r1r0: 's1', r2r1: 's0' } };
  const answer = new Inference(network, { memoryBudget: 2 ** 28 }).posteriors(conditions);
  for (const child of children.filter((_, i) => i % 37 === 1))
    expectClose(answer.of(child).values, new Inference(network).joint([child], conditions).values);
});

test('a plan past the memory budget is refused with what it would need', () => {
  const { network, children } = allPairs(34);
  const evidence = Object.fromEntries(children.map(({ name }) => [name, 's0']));
  expect(() => new Inference(network).posteriors({ evidence })).toThrow(
    /would need [\d.]+ GB of memory, and the budget is 2 GB/,
  );
  expect(() => new Inference(allPairs(4).network, { memoryBudget: 100 }).posteriors()).toThrow(MemoryBudgetError);
});

test('toggling a finding keeps the plan and the messages that it does not touch', () => {
  const network = new Network();
  const links = [network.add(variableOf('x0', 30), [], new Array(30).fill(1))];
  for (let i = 1; i < 40; i++)
    links.push(network.add(variableOf(`x${i}`, 30), [links[i - 1]], randomRows(diceOf(i), 30, 30, 0)));
  const propagator = new Propagator(network);
  const ask = (...findings) => finish(propagator.marginals(new Map([[links[39], 0], ...findings])));
  ask();
  const { plan } = propagator;
  ask([links[20], 3]);
  ask();
  expect(propagator.plan).toBe(plan);
  expect(plan.runner.recomputed).toBeLessThan(0.6 * plan.schedule.tables.length);
});
