import { expect, test } from 'vitest';
import { cellsOf } from '../data/column.ts';
import { expectClose } from '../../test/enumeration.ts';
import { finish } from '../engine/work.ts';
import { example, idOf, modelOf, open, prm } from '../../test/files.ts';
import { patchChance } from '../model/edits/basics.ts';
import { unfilledRows } from '../model/unfilled.ts';
import { generateData } from './generate.ts';
import { learn } from './learn.ts';

const cases = (rows, hidden = 0) =>
  modelOf(
    prm(
      `<Entities><Entity name="Case"><Attribute name="a" type="Binary" hidden="${hidden}"/><Attribute name="b" type="Binary"/></Entity></Entities>`,
      '<Dependency parent="Case.a" child="Case.b"/>',
      { 'Case.b': '1 0 0.25 0.75' },
      { Case: ['case_id,a,b', ...rows.map((row, i) => `${i},${row}`)] },
    ),
  );

test('complete data are counted, with the prior, whatever zeros the old table had', async () => {
  const model = await cases(['0,0', '0,1', '0,1']);
  const b = idOf(model, 'b');
  const { cpds, method, logLikelihoods } = finish(learn(model, { prior: 1 }));
  expect([method, [...cpds[b].values], [...cpds[b].cases], [...cpds[idOf(model, 'a')].values]]).toEqual([
    'counting',
    [0.4, 0.6, 0.5, 0.5],
    [3, 0],
    [0.8, 0.2],
  ]);
  expectClose(logLikelihoods, [Math.log(0.8 ** 3 * 0.4 * 0.6 ** 2)]);
  expect([...finish(learn(model, { prior: 0 })).cpds[b].values]).toEqual([1 / 3, 2 / 3, 0.25, 0.75]);
});

test('EM climbs to the maximum, which is known when only the parent has gaps', async () => {
  const model = await cases(['0,0', '0,0', '0,0', '1,0', '0,1', '1,1', ',0', ',1', ',1', ',1']);
  const { cpds, method, logLikelihoods } = finish(learn(model, { prior: 0 }));
  // P(b) is fitted on all ten rows and P(a | b) on the six complete ones.
  const joint = [0.5 * 0.75, 0.5 * 0.5, 0.5 * 0.25, 0.5 * 0.5];
  expectClose(
    [cpds[idOf(model, 'a')].values[1], cpds[idOf(model, 'b')].values[3]],
    [joint[2] + joint[3], joint[3] / (joint[2] + joint[3])],
    1e-5,
  );
  expect([method, logLikelihoods.every((value, i) => i === 0 || value >= logLikelihoods[i - 1] - 1e-12)]).toEqual([
    'em',
    true,
  ]);
});

test('a locked table is kept, and lets a hidden attribute be learnt', async () => {
  const free = await cases([',1', ',1', ',1', ',0', ',0', ',0', ',0', ',0', ',0', ',0'], 1);
  const { cpds } = finish(learn(patchChance(free, idOf(free, 'b'), { isLocked: true }), { prior: 0 }));
  expect(Object.keys(cpds)).toEqual([idOf(free, 'a')]);
  expectClose(cpds[idOf(free, 'a')].values, [0.6, 0.4], 1e-5);
});

test.each([
  ['counting', 0, 1500, 8, 3],
  ['sampled-em', 0.6, 300, 150, 6],
])('generated data give their tables back, by %s', async (method, missing, students, courses, links) => {
  const school = await example('school');
  const truth = patchChance(school, idOf(school, 'budget'), { isLocked: true });
  const objects = { [idOf(school, 'Student')]: students, [idOf(school, 'Course')]: courses };
  const data = {
    ...patchChance(truth, idOf(school, 'difficulty'), { isLocked: true }),
    tables: finish(generateData(truth, { objects, links, missing, seed: 2 })),
  };
  const learnt = finish(learn(data, { prior: 0.5 }));
  expect(learnt.method).toBe(method);
  for (const name of ['grade', 'enjoyed'])
    expectClose(
      learnt.cpds[idOf(school, name)].values,
      school.attributes.find((attribute) => attribute.name === name).cpd.values,
      missing ? 0.15 : 0.05,
    );
});

test('generated links meet their constraint', async () => {
  const model = await example('suppliers');
  const tables = finish(
    generateData(model, {
      objects: { [idOf(model, 'Batch')]: 20, [idOf(model, 'Supplier')]: 4 },
      links: 1,
      missing: 0,
      seed: 1,
    }),
  );
  const batches = cellsOf(tables[idOf(model, 'came_from')].columns[model.classes[2].ends[0].id]);
  expect([batches.length, new Set(batches).size]).toEqual([20, 20]);
});

test('a plain network learns from a table of cases', async () => {
  const { model } = await open(
    { 'trips.csv': 'fuel,gauge\nempty,zero\nenough,some\nenough,some\nenough,zero\n' },
    { current: await example('car') },
  );
  const { cpds, warnings } = finish(learn(model, { prior: 0 }));
  expect([[...cpds[idOf(model, 'fuel')].values], warnings.join()]).toEqual([
    [0.75, 0.25],
    expect.stringMatching(/No data bear on.*battery.*not learnt.*fails/),
  ]);
});

test('EM keeps a given zero when the prior is 0, and says when the prior fills it', async () => {
  const model = await cases([',1', ',1', ',0', ',0', ',0'], 1);
  const [kept, filled] = [0, 1].map((prior) => finish(learn(model, { prior })));
  expect([kept.cpds[idOf(model, 'b')].values[1], kept.warnings]).toEqual([0, []]);
  expect(filled.warnings[0]).toMatch(/prior filled the zeros of Case.b/);
});

test('of the given zeros, only those that the data contradict go', async () => {
  const gaps = await cases(['0,1', '0,0', '1,1', ',0', ',1']);
  const b = idOf(gaps, 'b');
  const model = patchChance(gaps, b, { cpd: { kind: 'table', values: Float64Array.of(1, 0, 0, 1) } });
  const { cpds, warnings } = finish(learn(model, { prior: 0 }));
  expect([cpds[b].values[1] > 0.3, cpds[b].values[2]]).toEqual([true, 0]);
  expect(warnings).toEqual(['The data contradict zeros of Case.b, so those were not kept.']);
});

test('an ignored cell is not read, even under a finding, and no finding is taken for data', async () => {
  const [model, emptied] = await Promise.all(['nonsense', ''].map((cell) => cases(['0,0', '0,1', `0,${cell}`, '1,'])));
  const b = idOf(model, 'b');
  const findings = [
    { attribute: b, object: '2', kind: 'ignore' },
    { attribute: b, object: null, kind: 'state', state: 1 },
  ];
  const numbers = (from) => Object.values(finish(learn(from, { prior: 1 })).cpds);
  expect(numbers({ ...model, findings })).toEqual(numbers(emptied));
  const column = [{ attribute: b, object: null, kind: 'ignore' }];
  expect(finish(learn({ ...model, findings: column }, { prior: 1 })).cpds[b]).toBeUndefined();
});

test('rows with few cases or none are reported', async () => {
  const reportOn = async (rows) => finish(learn(await cases(rows), { prior: 1 })).thinRows;
  expect(await reportOn(['0,0', '0,1'])).toEqual([
    'Case.a rests on 2 cases.',
    'Case.b has 2 rows, 1 with no case and 1 with fewer than 5 cases: a = 1 (no cases); a = 0 (2 cases).',
  ]);
  expect(await reportOn([...Array(5).fill('0,0'), ...Array(5).fill('1,0')])).toEqual([]);
});

test.each([
  [0, [0, 1], [1]],
  [0, [0], []],
  [1, [], [1]],
])('with a prior of %i, unfilled rows %j become %j when only the first has cases', async (prior, unfilled, after) => {
  const model = await cases(['0,0', '0,1']);
  const b = idOf(model, 'b');
  const cpd = { kind: 'table', values: Float64Array.of(0.9, 0.1, 0.2, 0.8), unfilled };
  expect(unfilledRows(finish(learn(patchChance(model, b, { cpd }), { prior })).cpds[b])).toEqual(after);
});
