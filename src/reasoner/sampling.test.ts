import { describe, expect, test } from 'vitest';
import { schoolFiles } from '../../bench/school.js';
import { calibrate } from '../../test/calibration.ts';
import { open } from '../../test/files.ts';
import { binary, PartsModel, range } from '../../test/hard-models.ts';
import { answerQuery } from './answer.ts';

function logBinomial(count, hits, p) {
  const ways = range(hits).reduce((sum, i) => sum + Math.log((count - i) / (i + 1)), 0);
  return ways + hits * Math.log(p) + (count - hits) * Math.log(1 - p);
}

function logSum(logs) {
  const top = Math.max(...logs);
  return top + Math.log(logs.reduce((sum, log) => sum + Math.exp(log - top), 0));
}

function expectRight({ sampling, posteriors, standardErrors }, name, truth) {
  expect(sampling.isConverged).toBe(true);
  expect(Math.abs(posteriors[name][1] - truth)).toBeLessThan(4 * standardErrors[name][1] + 0.005);
}

function partsOf(count, column = '', cell = '') {
  const parts = new PartsModel();
  parts.tables.set('Part', [`part_id${column}`, ...range(count).map((id) => `${id}${cell}`)]);
  return parts;
}

describe('calibration on hard random models', () => {
  const seeds = range(20).map((i) => i + 2);

  test('Gibbs sampling converges on nine in ten, and is then right', async () => {
    const { converged, wrong } = await calibrate(seeds, 'gibbs', 80_000);
    expect(wrong).toEqual([]);
    expect(converged.length).toBeGreaterThanOrEqual(0.9 * seeds.length);
  }, 600_000);

  test('likelihood weighting is right wherever it says that it has converged', async () => {
    expect((await calibrate(seeds, 'importance', 20_000)).wrong).toEqual([]);
  }, 600_000);
});

// The parts are exchangeable, so the truth is a sum over how many of them are weak.
test.each([
  [36, [0.01, 0.01, 0.01, 0.011]],
  [40, [0.1, 0.11, 0.11, 0.1]],
  [120, [0.01, 0.01, 0.01, 0.011]],
  [30, [0.1, 0.2, 0.2, 0.1]],
])('auto finds both modes of a cause that %i touching parts share (%j)', async (count, rubs) => {
  const logLikelihood = (weakness) =>
    logSum(
      range(count + 1).map((weak) => {
        const sound = count - weak;
        const pairs = [(sound * (sound - 1)) / 2, sound * weak, 0, (weak * (weak - 1)) / 2];
        const touching = pairs.reduce((sum, number, row) => sum + number * Math.log(1 - rubs[row]), 0);
        return logBinomial(count, weak, weakness) + weak * Math.log(0.65) + sound * Math.log(0.4) + touching;
      }),
    );
  const priorOdds = (0.7 / 0.3) * Math.exp(logLikelihood(0.05) - logLikelihood(0.9));
  const parts = partsOf(count, ',fails', ',1');
  parts.add('batch', [], [[1 / (1 + priorOdds), priorOdds / (1 + priorOdds)]]);
  parts.add('Part.weak', ['batch'], [0.05, 0.9].map(binary));
  parts.add('Part.fails', ['Part.weak'], [0.4, 0.65].map(binary));
  parts.touchAll(count, rubs);
  const answer = await answerQuery(await parts.open(), { targets: ['batch'] });
  expect(answer.method).toBe('gibbs');
  expectRight(answer, 'batch', 0.7);
});

describe('a start is found', () => {
  const sampled = async (count, prior, aggregator, rows, isDense) => {
    const parts = partsOf(count);
    parts.add('Part.weak', [], [prior]);
    parts.add('outage', [`parent="Part.weak" aggregator="${aggregator}"`], rows.map(binary));
    if (isDense) parts.touchAll(count, [0.1, 0.5, 0.5, 0.1]);
    const { posteriors } = await answerQuery(await parts.open(), {
      evidence: { outage: '1' },
      method: 'gibbs',
      samples: 16,
    });
    return (state) => range(count).reduce((sum, id) => sum + posteriors[`Part[${id}].weak`][state], 0);
  };
  const only = (state, states) => range(states).map((other) => Number(other === state));

  test.each([
    [30, 20, false],
    [40, 17, true],
    [600, 413, false],
  ])('for an exact count among %i rare faults', async (count, hits, isDense) => {
    const expected = await sampled(count, binary(0.001), `COUNT(1,${hits + 1})`, only(hits, hits + 2), isDense);
    expect(Math.abs(expected(1) - hits)).toBeLessThan(2);
  });

  test.each([1, 2, 3])('when the rare state %i is the mode of 200 parents', async (state) => {
    const expected = await sampled(200, [0.96, 0.01, 0.01, 0.01, 0.01], 'MODE', only(state, 5));
    expect(expected(state)).toBeGreaterThanOrEqual(expected(0));
  });
});

describe('likelihood weighting', () => {
  test('draws a cause that is too rare for its table to give', async () => {
    const parts = partsOf(3, ',fails', ',1');
    parts.add('disease', [], [binary(1e-9)]);
    parts.add('Part.fails', ['disease'], [0.001, 1].map(binary));
    expectRight(await answerQuery(await parts.open(), { method: 'importance' }), 'disease', 0.5);
  });

  test('notices weight that no sample reaches', async () => {
    const parts = partsOf(40);
    parts.add('Part.weak', [], [binary(0.1)]);
    parts.add('outage', ['parent="Part.weak" aggregator="FORALL(1)"'], [1e-40, 1].map(binary));
    const { sampling, posteriors, standardErrors } = await answerQuery(await parts.open(), {
      evidence: { outage: '1' },
      method: 'importance',
      samples: 60_000,
    });
    expect(sampling.isConverged).toBe(false);
    expect(Math.abs(posteriors['Part[0].weak'][1] - 0.55)).toBeLessThan(4 * standardErrors['Part[0].weak'][1]);
  });
});

test.each(['gibbs', 'importance'])('%s gives a standard error of 0 only to what is certain', async (method) => {
  const parts = partsOf(30);
  parts.add('Part.weak', [], [[1 - 1e-12, 1e-12, 0]]);
  parts.add('outage', ['parent="Part.weak" aggregator="FORALL(1)"'], [0, 1].map(binary));
  const { posteriors, standardErrors } = await answerQuery(await parts.open(), { method });
  expect([posteriors.outage[1], standardErrors['Part[0].weak'][2]]).toEqual([0, 0]);
  expect(standardErrors.outage[1]).toBeGreaterThan(0);
});

test('chains that start with every course hard and every student bright leave that mode', async () => {
  const { model } = await open(schoolFiles(5000, false));
  const { sampling } = await answerQuery(model, { method: 'gibbs', targets: ['Course.difficulty'], samples: 128 });
  expect(sampling.largestStandardError).toBeLessThan(0.15);
});
