import { readFileSync } from 'node:fs';
import { gzipSync, unzipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { schoolFiles } from '../../bench/school.js';
import { EXPORT_FORMATS } from '../formats/listing.ts';
import { answerQuery, Inference, learnTables, openModel, readNetwork, saveModel } from '../index.ts';

const filesOf = (contents) =>
  Object.entries(contents).map(([name, content]) => ({ name, bytes: Buffer.from(content) }));
const example = (name) => filesOf({ [`${name}.prm.xml`]: readFileSync(`examples/${name}.prm.xml`) });
const posteriorsOf = async (model, query) => (await answerQuery(model, query)).posteriors;
const { model: school } = await openModel(example('school'));
const expected = await posteriorsOf(school);

describe('opening what was saved', () => {
  test.each(['sqlite', 'csv.zip'])('data as %s go with the model, or in its place', async (format) => {
    const data = filesOf({ [`school.${format}`]: (await saveModel(school, format)).bytes });
    for (const opening of [openModel([...example('school'), ...data]), openModel(example('school'), { data })])
      expect(await posteriorsOf((await opening).model)).toEqual(expected);
    expect((await openModel(data)).model.attributes.map(({ name }) => name)).toContain('takes.grade');
  });

  test('a ProbReM project opens as a zip, and as files with folders in their names', async () => {
    const { bytes } = await saveModel(school, 'probrem.zip');
    const loose = filesOf(unzipSync(bytes));
    const onWindows = loose.map(({ name, bytes }) => ({ name: `C:\\work\\${name.replaceAll('/', '\\')}`, bytes }));
    for (const files of [[{ name: 'project.zip', bytes }], loose, onWindows])
      expect((await posteriorsOf((await openModel(files)).model))['World[1].budget'][0]).toBeCloseTo(
        expected.budget.tight,
        12,
      );
  });

  test('a second file is handed over, and told of', async () => {
    const { sideFiles, warnings } = await saveModel(school, 'uai');
    expect(sideFiles.map(({ suffix, bytes }) => [suffix, new TextDecoder().decode(bytes).split(' ')[0]])).toEqual([
      ['.evid', '12'],
    ]);
    expect(warnings.join()).toContain('second file');
  });

  test('bytes may be an ArrayBuffer or a part of one', async () => {
    const packed = gzipSync(example('school')[0].bytes);
    const padded = Uint8Array.of(1, 2, 3, ...packed, 4);
    for (const bytes of [packed.slice().buffer, padded.subarray(3, -1)])
      expect((await openModel([{ name: 'school', bytes }])).model.name).toBe('School');
  });
});

test('nothing that a caller does changes a model', async () => {
  const { model } = await openModel(example('school'));
  const learnt = await learnTables(model);
  model.attributes[0].states.reverse();
  expect(await posteriorsOf(model)).toEqual(expected);
  expect(await posteriorsOf(learnt.model)).not.toEqual(expected);
});

test('a query may be changed for the next call while one is under way', async () => {
  const query = { evidence: {} };
  const answers = ['tight', 'ample'].map((state) => ((query.evidence.budget = state), posteriorsOf(school, query)));
  expect((await Promise.all(answers)).map(({ budget }) => budget.tight)).toEqual([1, 0]);
});

test('Inference gives the very numbers and refusals of answerQuery', async () => {
  const { bytes } = await saveModel((await openModel(example('car'))).model, 'bif');
  const { model } = await openModel([{ name: 'car.bif', bytes }]);
  const evidence = { fails: 'yes' };
  const answer = await answerQuery(model, { evidence });
  const direct = new Inference((await readNetwork(bytes)).network).posteriors({ evidence });
  expect(direct.logEvidence).toBe(answer.logEvidence);
  for (const { name, states } of model.attributes)
    expect([...direct.of(name).values]).toEqual(states.map((state) => answer.posteriors[name][state]));

  const coin = 'variable coin { type discrete [2] { heads, tails }; } probability (coin) { table 1, 0; }';
  const impossible = { evidence: { coin: 'tails' } };
  const refusal = await answerQuery((await openModel(filesOf({ coin }))).model, impossible).catch((error) => error);
  const inference = new Inference((await readNetwork(coin)).network);
  expect(refusal.message).toContain('coin = tails');
  expect(() => inference.posteriors(impossible)).toThrow(refusal.message);
});

describe('progress and cancelling', () => {
  const largeFiles = filesOf(schoolFiles(200, true));
  const CALLS = {
    'opening a model': (options) => openModel(example('car'), options),
    'opening tables': (options) => openModel(largeFiles, options),
    'proposing a model': (options) => openModel(largeFiles.slice(1), options),
    'an exact answer': (options) => answerQuery(school, { explain: 'all', information: 'budget' }, options),
    sampling: (options) => answerQuery(school, { method: 'gibbs', samples: 2000 }, options),
    learning: (options) => learnTables(school, options),
    ...Object.fromEntries(Object.keys(EXPORT_FORMATS).map((id) => [id, (options) => saveModel(school, id, options)])),
  };

  describe.each(Object.entries(CALLS))('%s', (_, call) => {
    const reason = new Error('Enough.');

    test('rises from 0 to 1', async () => {
      const shares = [];
      await call({ onProgress: (share) => shares.push(share) });
      expect([shares[0], shares.at(-1), shares.length > 2]).toEqual([0, 1, true]);
      expect(shares).toEqual([...new Set(shares)].sort((a, b) => a - b));
    });

    test('does not start when the signal has aborted', () =>
      expect(call({ signal: AbortSignal.abort(reason), onProgress: () => expect.unreachable() })).rejects.toBe(reason));

    test('goes no further once the signal aborts', async () => {
      const controller = new AbortController();
      const shares = [];
      const onProgress = (share) => share > 0 && (shares.push(share), controller.abort(reason));
      await expect(call({ signal: controller.signal, onProgress })).rejects.toBe(reason);
      expect(shares).toHaveLength(1);
      expect(await posteriorsOf(school)).toEqual(expected);
    });
  });
});
