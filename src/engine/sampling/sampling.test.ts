import { describe, expect, test } from 'vitest';
import { Network } from '../../index.ts';
import {
  enumerate,
  expectClose,
  forSeeds,
  randomEvidence,
  randomNetwork,
  totalOf,
  variableOf,
} from '../../../test/enumeration.ts';
import { resolveFinding } from '../tensor/variable.ts';
import { Batches } from './estimate.ts';
import { flatten, samplerFor } from './prepare.ts';

function estimate(network, evidence, method, samples) {
  const resolved = new Map(
    Object.entries(evidence).map(([name, finding]) => [
      network.variable(name),
      resolveFinding(network.variable(name), finding),
    ]),
  );
  const flat = flatten({ network, evidence: resolved, groups: [] });
  const chains = [0, 1, 2, 3].map((chain) => samplerFor(flat, method, 5, chain));
  const batches = new Batches(method, flat.isInDoubt);
  while (batches.drawn < samples)
    batches.add(
      chains.map((chain) => chain.draw(batches.missing)),
      batches.missing,
    );
  const result = batches.estimate();
  const read = (part, variable) => result[part].slice(flat.offsets[flat.indexOf.get(variable)]).slice(0, variable.size);
  return { ...result, read };
}

describe.each(['gibbs', 'importance'])('%s', (method) => {
  test('agrees with enumeration within its own standard errors, zeros or not', () =>
    forSeeds(60, (dice) => {
      const { network, nodes } = randomNetwork(dice, { most: 6 });
      const evidence = randomEvidence(dice, nodes);
      const worlds = enumerate(nodes, { evidence });
      if (totalOf(worlds) < 1e-3) return;
      const { read } = estimate(network, evidence, method, 4096);
      nodes.forEach(({ variable }, i) => {
        const exact = variable.states.map(
          (_, state) => totalOf(worlds, (states) => states[i] === state) / totalOf(worlds),
        );
        expectClose(
          read('means', variable),
          exact,
          Math.min(0.06, 0.002 + 5 * Math.max(...read('standardErrors', variable))),
        );
      });
    }));

  test('is not trapped by an observed exclusive or', () => {
    const network = new Network();
    const a = network.add(variableOf('a', 2), [], [0.8, 0.2]);
    network.add(variableOf('xor', 2), [a, network.add(variableOf('b', 2), [], [0.5, 0.5])], [1, 0, 0, 1, 0, 1, 1, 0]);
    expectClose(estimate(network, { xor: 's1' }, method, 4096).read('means', a), [0.8, 0.2], 0.02);
  });
});

test('R-hat shows chains that each keep to a mode of their own', () => {
  const batches = new Batches('gibbs', Uint8Array.of(1, 1));
  const tally = (p) => ({
    means: Float64Array.of(p, 0.5),
    logWeight: Math.log(32),
    logSquares: Math.log(32),
    missedShare: 0,
  });
  for (let i = 0; i < 6; i++) batches.add([tally(0.05), tally(0.05), tally(0.95), tally(0.95)], 32);
  const { rHats, standardErrors } = batches.estimate();
  expect([rHats[0] > 2, rHats[1], standardErrors[0] > 0.05]).toEqual([true, 1, true]);
});
