import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { answerQuery, Inference, InputError, learnTables, openModel, readNetwork, saveModel } from '../index.ts';

const file = { name: 'car.prm.xml', bytes: readFileSync('examples/car.prm.xml') };
const opened = await openModel([{ name: 'machines.prm.xml', bytes: readFileSync('examples/machines.prm.xml') }]);
const { model } = opened;
const { network } = await readNetwork(file.bytes);
const [
  {
    name: variable,
    states: [state],
  },
] = model.attributes;

test.each([
  [() => openModel(file), 'The files must be a list of { name, bytes }, not an object.'],
  [() => openModel([]), 'There is no file to open.'],
  [() => openModel(['car.bif']), 'files[0] has no name. Each file must be { name, bytes }.'],
  [
    () => openModel([{ name: 'a', bytes: 'net {}' }]),
    'The bytes of a must be a Uint8Array or an ArrayBuffer, not text.',
  ],
  [() => openModel([{ ...file, bytes: Promise.resolve() }]), 'not a Promise.'],
  [() => answerQuery(opened), 'The model must be the "model" that openModel or learnTables gave, not an object.'],
  [() => answerQuery(structuredClone(model)), 'that openModel or learnTables gave'],
  [() => answerQuery(model, { evidence: new Map([[variable, state]]) }), '"evidence" must be an object.'],
  [() => answerQuery(model, {}, { signal: new AbortController() }), 'The option "signal" must be an AbortSignal.'],
  [() => learnTables(model, { priors: 2 }), 'There is no option "priors". There are prior, hide, seed, signal and'],
  [() => learnTables(model, { prior: '2' }), 'The option "prior" must be a number of 0 or more.'],
  [() => learnTables(model, 2), 'The options must be an object, not a number.'],
  [() => saveModel(model), 'The format must be an extension such as "prm.xml", not undefined.'],
  [() => saveModel(model, 'dne'), 'Relata writes no format "dne". It writes prm.xml, xmlbif,'],
])('%s says what is wrong', async (call, message) => {
  await expect(call()).rejects.toThrow(message);
  await expect(call()).rejects.toBeInstanceOf(InputError);
});

const circular = {};
circular.itself = circular;
const ODD = [
  ...[undefined, null, true, 0, -1, 1.5, NaN, Infinity, 1n, '', 'x', 'constructor', '__proto__', Symbol(), () => {}],
  ...[[], [null], [[]], [1, 2], Array(2), {}, Object.create(null), circular, new Map(), new Date(), new Uint8Array(3)],
];
const QUERY_KEYS =
  'evidence hide do targets explain joint information sensitivity method seed samples memoryBudget logEvidence';

const PLACES = [
  (odd) => openModel(odd),
  (odd) => openModel([odd]),
  (odd) => openModel([{ ...file, name: odd }]),
  (odd) => openModel([{ ...file, bytes: odd }]),
  (odd) => openModel([file], odd),
  (odd) => openModel([file], { data: odd }),
  (odd) => openModel([file], { data: [odd] }),
  (odd) => openModel([file], { signal: odd }),
  (odd) => openModel([file], { onProgress: odd }),
  (odd) => answerQuery(odd),
  (odd) => answerQuery(model, odd),
  (odd) => answerQuery(model, {}, odd),
  (odd) => answerQuery(model, { evidence: { [variable]: odd } }),
  (odd) => answerQuery(model, { evidence: { [variable]: { [state]: odd } } }),
  (odd) => answerQuery(model, { evidence: { [variable]: { between: odd } } }),
  (odd) => answerQuery(model, { evidence: { [variable]: { between: [odd, odd] } } }),
  (odd) => answerQuery(model, { do: { [variable]: odd } }),
  (odd) => answerQuery(model, { sensitivity: { variable, state: odd } }),
  ...QUERY_KEYS.split(' ').map((key) => (odd) => answerQuery(model, { [key]: odd })),
  (odd) => learnTables(odd),
  (odd) => learnTables(model, odd),
  ...['prior', 'hide', 'seed'].map((key) => (odd) => learnTables(model, { [key]: odd })),
  (odd) => saveModel(odd, 'bif'),
  (odd) => saveModel(model, odd),
  (odd) => saveModel(model, 'dot', odd),
  (odd) => readNetwork(odd),
  (odd) => new Inference(odd).posteriors(),
  (odd) => new Inference(network, odd).posteriors(),
  (odd) => new Inference(network).posteriors(odd),
  (odd) => new Inference(network).posteriors({}, odd),
  (odd) => new Inference(network).posteriors({ evidence: odd }),
  (odd) => new Inference(network).posteriors({ evidence: { fuel: odd } }),
  (odd) => new Inference(network).posteriors({ do: odd }),
  (odd) => new Inference(network).posteriors({ do: { fuel: odd } }),
  (odd) => new Inference(network).joint(odd),
  (odd) => new Inference(network).explain({}, odd),
];

test.each(PLACES)('%s is answered or refused as bad input, whatever it is given', async (call) => {
  const faults = [];
  for (const odd of ODD) {
    const error = await (async () => void (await call(odd)))().catch((thrown) => thrown);
    if (error && !(error instanceof InputError)) faults.push([odd, error.message]);
  }
  expect(faults).toEqual([]);
});
