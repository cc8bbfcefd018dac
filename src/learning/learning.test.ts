import { expect, test } from 'vitest';
import { expectClose } from '../engine/enumeration.test.support.ts';
import { finish } from '../engine/work.ts';
import { example, idOf, modelOf, open, prm } from '../formats/files.test.support.ts';
import { patchAttribute } from '../model/edits/basics.ts';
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
  const { cpds } = finish(learn(patchAttribute(free, idOf(free, 'b'), { isLocked: true }), { prior: 0 }));
  expect(Object.keys(cpds)).toEqual([idOf(free, 'a')]);
  expectClose(cpds[idOf(free, 'a')].values, [0.6, 0.4], 1e-5);
});

test.each([
  ['counting', 0, 1500, 8, 3],
  ['sampled-em', 0.6, 300, 150, 6],
])('generated data give their tables back, by %s', async (method, missing, students, courses, links) => {
  const school = await example('school');
  const truth = patchAttribute(school, idOf(school, 'budget'), { isLocked: true });
  const objects = { [idOf(school, 'Student')]: students, [idOf(school, 'Course')]: courses };
  const data = {
    ...patchAttribute(truth, idOf(school, 'difficulty'), { isLocked: true }),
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
  const batches = tables[idOf(model, 'came_from')].columns[model.classes[2].ends[0].id];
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
