import { expect, test } from 'vitest';
import { expectClose, forSeeds } from '../../test/enumeration.ts';
import { finish } from '../engine/work.ts';
import { example, idOf, modelOf, posteriorsOf, prm } from '../../test/files.ts';
import { generateData } from '../learning/generate.ts';
import { emptyModel, newAttribute, newDependency } from '../model/create.ts';
import { setRows } from '../model/edits/cpds.ts';
import { answerQuery } from './answer.ts';
import { ChainHost } from './chains.ts';
import { solve } from './solve.ts';
import { Workspace } from './workspace.ts';

const CASES = [
  ['school', 'Student[Ana].ability', 'high', { do: { 'takes[Chi,algebra].grade': 'A' } }],
  ['pedigree', 'Person[cousin].genotype', 'Aa', {}],
  ['suppliers', 'Supplier[east].careless', 'yes', { evidence: { 'Batch[May].faulty': { yes: 0.7, no: 0.2 } } }],
];

test.each(CASES)(
  'sensitivity in %s matches finite differences, for shared numbers and zeros too',
  async (name, variable, state, conditions) => {
    const model = await example(name);
    const { sensitivity, posteriors } = await answerQuery(model, { ...conditions, sensitivity: { variable, state } });
    expect(sensitivity.length).toBe(model.attributes.reduce((count, { cpd }) => count + cpd.values.length, 0));
    for (const entry of sensitivity) {
      const { id, states, cpd } = model.attributes.find((attribute) => entry.attribute.endsWith(attribute.name));
      const cell = entry.row * states.length + states.indexOf(entry.state);
      const value = cpd.values[cell];
      const step = value > 0.5 ? -1e-9 : 1e-9;
      const moved = (p) => (value === 1 ? -step / (states.length - 1) : (p * (1 - value - step)) / (1 - value));
      const values = cpd.values.map((p, i) =>
        i === cell ? p + step : Math.floor(i / states.length) === entry.row ? moved(p) : p,
      );
      const after = await posteriorsOf(setRows(model, id, values), conditions);
      expectClose(entry.derivative, (after[variable][state] - posteriors[variable][state]) / step, 1e-5);
    }
  },
);

test.each(CASES)('mutual information in %s matches the joint posterior', async (name, variable, _, conditions) => {
  const model = await example(name);
  const { information, posteriors } = await answerQuery(model, { ...conditions, information: variable });
  expect(Object.keys(information).length).toBeGreaterThan(5);
  for (const [other, bits] of Object.entries(information)) {
    const { joint } = await answerQuery(model, { ...conditions, joint: [variable, other] });
    const apart = (states) => posteriors[variable][states[variable]] * posteriors[other][states[other]];
    expectClose(
      bits,
      joint.reduce((sum, { states, probability: p }) => (p > 0 ? sum + p * Math.log2(p / apart(states)) : sum), 0),
    );
  }
});

test('a workspace gives after each edit what a fresh one gives', async () => {
  const school = await example('school');
  await forSeeds(20, async (dice) => {
    const workspace = new Workspace(school);
    for (let step = 0; step < 8; step++) {
      const { id, cpd, states } = dice.pick(workspace.model.attributes);
      const finding = {
        attribute: id,
        object: null,
        kind: dice.pick(['state', 'do', 'ignore']),
        state: dice.below(states.length),
      };
      workspace.model =
        dice.random() < 0.5
          ? setRows(
              workspace.model,
              id,
              cpd.values.map(() => 0.01 + dice.random()),
            )
          : { ...workspace.model, findings: [finding] };
      const numbers = async (given) => {
        const { conditioned, posterior } = await solve(given, { findings: given.model.findings });
        return conditioned.variables.flatMap((variable) => [...posterior(variable)]);
      };
      expectClose(await numbers(workspace), await numbers(new Workspace(workspace.model)));
    }
  });
});

test('a noisy-OR of 30 parents is never expanded', async () => {
  const causes = Array.from({ length: 30 }, (_, i) =>
    newAttribute(`c${i}`, null, { cpd: { kind: 'table', values: Float64Array.of(0.9, 0.1) } }),
  );
  const { id } = newAttribute('effect', null);
  const dependencies = causes.map((cause) => newDependency(cause.id, id));
  const cpd = {
    kind: 'noisyMax',
    order: [0, 1],
    leak: [0.99, 0.01],
    effects: Object.fromEntries(dependencies.map((dependency) => [dependency.id, [1, 0, 0.5, 0.5]])),
  };
  const model = { ...emptyModel(), attributes: [...causes, newAttribute('effect', null, { id, cpd })], dependencies };
  const { posteriors, logEvidence } = await answerQuery(model, {
    evidence: { effect: 'yes' },
    method: 'exact',
    memoryBudget: 100_000,
  });
  const chance = 1 - 0.99 * 0.95 ** 30;
  expectClose([Math.exp(logEvidence), posteriors.c4.yes], [chance, (0.1 * (1 - 0.99 * 0.5 * 0.95 ** 29)) / chance]);
});

test('one link among 2,000 candidates is exact', async () => {
  const model = await modelOf(
    prm(
      '<Entities><Entity name="T"><Attribute name="y" type="Binary"/></Entity><Entity name="M"><Attribute name="x" type="Binary"/></Entity></Entities><Relationships><Relationship name="r" foreign="T.pk,M.pk" type="n:k" k="1"/></Relationships>',
      '<Dependency parent="M.x" child="T.y"/>',
      { 'M.x': '0.9 0.1', 'T.y': '0.8 0.2 0.1 0.9', 'r.exist': '0.3 0.7' },
      { T: ['t_id,y', 't,1'], M: ['m_id,x', ...Array.from({ length: 2000 }, (_, i) => `${i},${i === 0 ? 1 : ''}`)] },
    ),
  );
  const { posteriors, logEvidence } = await answerQuery(model, { method: 'exact' });
  const total = 0.9 + 1999 * 0.27;
  expectClose([posteriors['r[t,0].exist'][1], logEvidence], [0.9 / total, Math.log((0.1 * total) / 2000)]);
});

test('auto samples when the plan does not fit and says so; a short run says that it has not converged', async () => {
  const school = await example('school');
  const { method, warnings, posteriors, standardErrors, rHat, sampling, logEvidence } = await answerQuery(school, {
    memoryBudget: 100,
  });
  expect([method, warnings.join(), sampling.isConverged, logEvidence]).toEqual([
    'gibbs',
    expect.stringContaining('memory'),
    true,
    undefined,
  ]);
  expectClose(posteriors.budget.tight, (await posteriorsOf(school)).budget.tight, 5 * standardErrors.budget.tight);
  expectClose(rHat.budget.tight, 1, 0.01);
  expect((await answerQuery(school, { method: 'gibbs', samples: 100 })).warnings.join()).toContain('not converged');
  await expect(answerQuery(school, { method: 'exact', memoryBudget: 100 })).rejects.toThrow(/would need .* of memory/);
});

test('a seed gives the same answer in any number of threads, and another seed another', async () => {
  const school = await example('school');
  const model = {
    ...school,
    tables: finish(
      generateData(school, {
        objects: { [idOf(school, 'Student')]: 40, [idOf(school, 'Course')]: 5 },
        links: 2,
        missing: 0.5,
        seed: 1,
      }),
    ),
  };
  let spawned = 0;
  const spawn = () => {
    const host = new ChainHost();
    spawned++;
    return {
      start: async (job, chains) => host.start(structuredClone(job), chains),
      draw: async (samples) => host.draw(samples),
      close() {},
    };
  };
  const run = async (seed, count) =>
    (await answerQuery(model, { method: 'gibbs', seed, samples: 400 }, { threads: count && { count, spawn } }))
      .posteriors;
  expect([await run(1, 2), await run(1, 3), spawned]).toEqual([await run(1), await run(1), 5]);
  expect(await run(2)).not.toEqual(await run(1));
});

test('numbers and ranges are evidence on a discretized attribute', async () => {
  const machines = await example('machines');
  const ageGiven = async (finding) =>
    Object.values(
      (await posteriorsOf(machines, { evidence: { 'Machine[press 1].age': finding } }))['Machine[press 1].age'],
    );
  expect([await ageGiven(3), await ageGiven('8.5'), await ageGiven({ between: [null, 2] })]).toEqual([
    [0, 1, 0],
    [0, 0, 1],
    [1, 0, 0],
  ]);
});

test.each([
  [{ evidense: {} }, /no key "evidense"/],
  [{ targets: 'budget' }, /"targets" must be a list/],
  [{ evidence: { ability: 'low' } }, /Did you mean Student.ability/],
  [{ evidence: { 'Student[Zed].ability': 'low' } }, /Student has no object "Zed"/],
  [{ evidence: { budget: 'vast' } }, /no state "vast". Its states are tight and ample/],
  [{ evidence: { budget: { tight: -1 } } }, /0 or more/],
  [{ evidence: { budget: 'tight' }, do: { budget: 'ample' } }, /impossible/],
  [null, /must be a JSON object/],
  [{ evidence: new Map([['budget', 'tight']]) }, /"evidence" must be an object/],
  [{ evidence: { budget: { tight: NaN } } }, /0 or more/],
  [{ evidence: { budget: undefined } }, /no state "undefined"/],
  [{ evidence: { budget: { between: [1] } } }, /must be two numbers/],
  [{ information: 'Student.ability' }, /Name one of them/],
])('a faulty query is refused: %j', async (query, message) => {
  await expect(answerQuery(await example('school'), query)).rejects.toMatchObject({
    name: expect.stringMatching(/^(Input|Model|ImpossibleEvidence)Error$/),
    message: expect.stringMatching(message),
  });
});
