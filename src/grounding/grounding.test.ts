import { describe, expect, test } from 'vitest';
import { tableOf } from '../data/table.ts';
import { expectClose, forSeeds, totalOf } from '../../test/enumeration.ts';
import { finish } from '../engine/work.ts';
import { example, modelOf, posteriorsOf, prm } from '../../test/files.ts';
import { generateData } from '../learning/generate.ts';
import { answerQuery } from '../reasoner/answer.ts';
import { Workspace } from '../reasoner/workspace.ts';
import { randomSchema } from '../../test/random-schema.ts';

async function expectAgreement(dice, query, tolerance) {
  const { xml, variables, data, worlds, worldCount } = randomSchema(dice);
  if (worldCount > 4000) return;
  const fitting = worlds().filter(({ states }) =>
    Object.entries(data).every(([name, state]) => states[name] === state),
  );
  const total = totalOf(fitting);
  const model = await modelOf(xml);
  if (total === 0) return expect(answerQuery(model, {})).rejects.toThrow(/impossible|exactly/);
  if (query.method && total < 0.003) return;
  const answer = await answerQuery(model, query);
  expect(Object.keys(answer.posteriors).length).toBe(variables.length);
  for (const { name, attribute } of variables) {
    expectClose(
      attribute.states.map((state) => answer.posteriors[name][state]),
      attribute.states.map((_, state) => totalOf(fitting, (states) => states[name] === state) / total),
      tolerance,
    );
  }
  if (!query.method)
    expectClose(
      [answer.logEvidence, answer.explanation.logProbability],
      [Math.log(total), Math.log(Math.max(...fitting.map(({ weight }) => weight)))],
    );
}

describe('random small schemas against enumeration', () => {
  test('exact inference', () => forSeeds(500, (dice) => expectAgreement(dice, { explain: 'all' }, 1e-10)));
  test.each(['gibbs', 'importance'])('%s sampling', (method) =>
    forSeeds(45, (dice) => expectAgreement(dice, { method, seed: 3 }, 0.02)),
  );
});

const fleet = (count, states, prior, aggregator, alarm) =>
  modelOf(
    prm(
      `<Variables><Attribute name="alarm" type="Binary"/></Variables><Entities><Entity name="M"><Attribute name="x" type="Enumerated" description="${states}"/></Entity></Entities>`,
      `<Dependency parent="M.x" child="alarm" aggregator="${aggregator}"/>`,
      { 'M.x': prior, alarm },
      { M: ['m_id', ...new Array(count).keys()] },
    ),
  );

function binomialAtLeast(count, p, least) {
  let [logChance, total] = [count * Math.log(1 - p), 0];
  for (let hits = 0; hits <= count; logChance += Math.log(((count - hits) * p) / (++hits * (1 - p))))
    if (hits >= least) total += Math.exp(logChance);
  return total;
}

test.each([
  ['AVG', 1000],
  ['MEDIAN', 1001],
  ['MODE', 1001],
])('%s over 2,000 parents is exact', async (aggregator, least) => {
  const { posteriors, logEvidence } = await answerQuery(await fleet(2000, '0,1', '0.51 0.49', aggregator, '1 0 0 1'), {
    method: 'exact',
    evidence: { alarm: '1' },
  });
  const chance = binomialAtLeast(2000, 0.49, least);
  expectClose(
    [logEvidence, posteriors['M[7].x'][1]],
    [Math.log(chance), (0.49 * binomialAtLeast(1999, 0.49, least - 1)) / chance],
    1e-8,
  );
});

test('the median of three states over many parents is exact', async () => {
  const { alarm } = await posteriorsOf(await fleet(90, 'a,b,c', '0.45 0.35 0.2', 'MEDIAN', '0 1 1 0 1 0'), {
    method: 'exact',
  });
  expectClose(alarm[1], binomialAtLeast(90, 0.45, 45), 1e-9);
});

test('a mode too wide for a joint tally is still sampled right', async () => {
  const answer = await answerQuery(await fleet(61, 'a,b,c,d,e', '0.5 0.5 0 0 0', 'MODE', '0.2 0.8 1 0 1 0 1 0 1 0'), {
    method: 'gibbs',
    targets: ['alarm'],
  });
  expectClose(answer.posteriors.alarm[1], 0.4, 0.02);
});

test('a targeted query grounds only what can affect it, and gives what the whole network gives', async () => {
  const school = await example('school');
  const objects = Object.fromEntries(school.classes.map(({ id, name }) => [id, name === 'Student' ? 120 : 60]));
  await forSeeds(12, async (dice) => {
    const model = {
      ...school,
      tables: finish(generateData(school, { objects, links: 2, missing: 0.35, seed: dice.below(1000) })),
    };
    const whole = await answerQuery(model, {
      do: { 'Course[2].difficulty': 'easy' },
      evidence: { 'Student[3].award': { no: 0.2, yes: 0.9 } },
    });
    const targets = dice.shuffle(Object.keys(whole.posteriors)).slice(0, 3).concat('Student[3].ability');
    const part = await answerQuery(model, {
      do: { 'Course[2].difficulty': 'easy' },
      evidence: { 'Student[3].award': { no: 0.2, yes: 0.9 } },
      targets,
    });
    for (const name of targets)
      expectClose(Object.values(part.posteriors[name]), Object.values(whole.posteriors[name]));
    expectClose(part.logEvidence, whole.logEvidence);
  });
  const complete = { ...school, tables: finish(generateData(school, { objects, links: 2, missing: 0, seed: 1 })) };
  const subject = { attribute: school.attributes.find(({ name }) => name === 'ability').id, object: '5' };
  const { variables } = finish(new Workspace(complete).condition([{ ...subject, kind: 'ignore' }], {}, [subject]));
  expect(variables.length).toBe(1 + 2 + 2);
});

describe('faults in the data are named', () => {
  const schema = `<Entities><Entity name="S"><Attribute name="x" type="Binary"/></Entity><Entity name="C"><Attribute name="y" type="Binary"/></Entity></Entities>
    <Relationships><Relationship name="r" foreign="S.pk,C.pk"/></Relationships>`;
  const good = { S: ['s_id,x', '1,'], C: ['c_id', 'a', 'b'], r: ['s_id,c_id', '1,a'] };
  test.each([
    [{ S: ['s_id,x', '1,maybe'] }, /Table S, row 1: x is "maybe"/],
    [{ C: ['c_id', 'a', 'a'] }, /Table C, row 2: the key "a" repeats/],
    [{ r: ['s_id,c_id', '1,z'] }, /Table r, row 1: c_id is "z", but there is no such C/],
    [
      { r: ['s_id,c_id', '1,a', '1,b'] },
      /S\[1\].x has several parents through the dependency d, which needs an aggregator/,
    ],
    [{ r: ['s_id,c_id'] }, /S\[1\].x has no parent through the dependency d/],
  ])('%j', async (change, message) => {
    await expect(
      posteriorsOf(
        await modelOf(prm(schema, '<Dependency name="d" parent="C.y" child="S.x"/>', {}, { ...good, ...change })),
      ),
    ).rejects.toThrow(message);
  });

  test('but a cell that the query hides is not read', async () => {
    const model = await modelOf(prm(schema, '', {}, { ...good, S: ['s_id,x', '1,maybe'] }));
    expect((await posteriorsOf(model, { hide: ['S[1].x'] }))['S[1].x']).toEqual({ 0: 0.5, 1: 0.5 });
  });

  test('a cycle among objects', async () => {
    const pedigree = await example('pedigree');
    const { id, ends } = pedigree.classes.find(({ name }) => name === 'mother_of');
    const tables = {
      ...pedigree.tables,
      [id]: tableOf(2, { [ends[0].id]: ['aunt', 'cousin'], [ends[1].id]: ['cousin', 'aunt'] }),
    };
    await expect(posteriorsOf({ ...pedigree, tables })).rejects.toThrow(
      /cycle: Person\[aunt\].genotype and Person\[cousin\].genotype/,
    );
  });
});

test.each(['school', 'machines', 'pedigree', 'suppliers'])(
  'sample objects stand in for the data of %s',
  async (name) => {
    const { posteriors, warnings } = await answerQuery({ ...(await example(name)), tables: {} }, {});
    expect(Object.keys(posteriors).some((variable) => variable.includes('[3]'))).toBe(true);
    expect(warnings.join()).toContain('sample objects stand in');
  },
);
