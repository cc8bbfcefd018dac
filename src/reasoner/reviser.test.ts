import { expect, test } from 'vitest';
import { expectClose, forSeeds } from '../../test/enumeration.ts';
import { example, idOf, modelOf, prm } from '../../test/files.ts';
import { randomSchema } from '../../test/random-schema.ts';
import { finish } from '../engine/work.ts';
import { generateData } from '../learning/generate.ts';
import { setCells } from '../model/edits/data.ts';
import { setFinding } from '../model/edits/findings.ts';
import { isProbabilistic, isUncertain } from '../model/schema.ts';
import { ConflictError } from './conflict.ts';
import { Reviser } from './reviser.ts';
import { solve } from './solve.ts';
import { beliefsOf } from './views/beliefs.ts';
import { posteriorOf, revised } from './views/revision.ts';
import { Workspace } from './workspace.ts';

async function wholeAnswer(model, findings) {
  const solution = await solve(new Workspace(model), { findings, method: 'exact' }).catch((error) => {
    if (!(error instanceof ConflictError)) throw error;
  });
  return solution && beliefsOf(solution, solution.logWeight);
}

/** Adds a finding of any kind, on one object or on all, or retracts one. */
function click(model, findings, dice) {
  if (findings.length > 0 && dice.below(3) === 0) return findings.toSpliced(dice.below(findings.length), 1);
  const pick = (list) => list[dice.below(list.length)];
  const { id, classId, states } = pick(model.attributes.filter(isProbabilistic));
  const key = classId && dice.below(6) > 0 ? pick(new Workspace(model).population.objects(classId).keys) : null;
  const state = dice.below(states.length);
  const claim = pick([
    { kind: 'state', state },
    { kind: 'state', state },
    { kind: 'do', state },
    { kind: 'ignore' },
    { kind: 'likelihood', weights: states.map((_, i) => (i === state ? 1 : dice.below(3))) },
  ]);
  return setFinding({ ...model, findings }, { attribute: id, object: key ?? null }, claim).findings;
}

/** Gives how many clicks it compared. */
async function compareClicks(model, dice) {
  let findings = click(model, click(model, [], dice), dice);
  const whole = await wholeAnswer(model, findings);
  if (!whole) return 0;
  const reviser = new Reviser(new Workspace(model), { findings }, Infinity);
  let compared = 0;
  for (let step = 0; step < 8; step++) {
    findings = click(model, findings, dice);
    const [found, expected] = [finish(reviser.revise(findings)), await wholeAnswer(model, findings)];
    expect(found === undefined).toBe(expected === undefined);
    if (!expected) continue;
    const beliefs = revised(whole, structuredClone(found.revision));
    expectClose([beliefs.logEvidence], [expected.logEvidence]);
    for (const [id, { probabilities, average, data }] of Object.entries(expected.attributes)) {
      if (data.length === 0) continue;
      const own = beliefs.attributes[id];
      const oneByOne = [...data.keys()].flatMap((object) => [...posteriorOf(own, object)]);
      expectClose(
        [...oneByOne, ...own.probabilities, ...own.average],
        [...probabilities, ...probabilities, ...average],
      );
    }
    compared++;
  }
  return compared;
}

test('a revised answer is that of the whole model, on random schemas', async () => {
  let compared = 0;
  await forSeeds(80, async (dice) => {
    const model = await modelOf(randomSchema(dice).xml);
    if (!model.classes.some(isUncertain)) compared += await compareClicks(model, dice);
  });
  expect(compared).toBeGreaterThan(150);
});

test.each(['school', 'machines', 'pedigree'])('and on %s with most cells filled', async (name) => {
  const model = await example(name);
  let compared = 0;
  await forSeeds(8, async (dice) => {
    const tables = finish(generateData(model, { links: 2, missing: 0.25, seed: dice.below(1000) }));
    compared += await compareClicks({ ...model, tables }, dice);
  });
  expect(compared).toBeGreaterThan(20);
});

const binary = (name) => `<Attribute name="${name}" type="Binary"/>`;
const shop = await modelOf(
  prm(
    `<Variables>${binary('rain')}${binary('boom')}</Variables><Entities><Entity name="Sale">${binary('big')}${binary('paid')}</Entity></Entities>`,
    '<Dependency parent="boom" child="Sale.big"/><Dependency parent="Sale.big" child="Sale.paid"/>',
    { rain: '0.5 0.5', boom: '0.5 0.5', 'Sale.big': '0.6 0.4 0.4 0.6', 'Sale.paid': '0.9 0.1 0.2 0.8' },
    { Sale: ['sale_id,big,paid', ...Array.from({ length: 1500 }, (_, row) => `${row},${row % 2},${row ? '' : 1}`)] },
  ),
);
const on = (name, object, claim = { kind: 'state', state: 1 }) => ({ attribute: idOf(shop, name), object, ...claim });

test('a click works on what it can reach, and leaves to the whole model what reaches far', () => {
  const reviser = Reviser.after(new Workspace(shop), { findings: [on('boom', null)] });
  const sizeOf = (...findings) => {
    const posteriors = finish(reviser.revise(findings))?.revision.posteriors;
    return posteriors && Object.values(posteriors).reduce((count, moved) => count + moved.size, 0);
  };
  expect(sizeOf(on('boom', null), on('rain', null))).toBe(1);
  expect(sizeOf(on('boom', null), on('big', '2'))).toBe(2);
  expect(sizeOf()).toBeUndefined();
  expect(sizeOf(on('boom', null), on('paid', null, { kind: 'ignore' }))).toBeUndefined();
});

test('a reviser ends with any change but to the findings', () => {
  const workspace = new Workspace(shop);
  const reviser = Reviser.after(workspace, { findings: [], method: 'auto' });
  workspace.model = { ...shop, findings: [on('rain', null)], name: 'other' };
  expect(['auto', 'gibbs'].map((method) => reviser.follows({ method }))).toEqual([true, false]);
  workspace.model = setCells(shop, idOf(shop, 'Sale'), [{ row: 0, column: idOf(shop, 'big'), text: '1' }]);
  expect(reviser.follows({ method: 'auto' })).toBe(false);
});

test('a bad cell that a retracted finding uncovers is refused', () => {
  const model = setCells(shop, idOf(shop, 'Sale'), [{ row: 3, column: idOf(shop, 'big'), text: 'huge' }]);
  const reviser = Reviser.after(new Workspace(model), { findings: [on('big', '3')] });
  expect(() => finish(reviser.revise([]))).toThrow('row 4: big is "huge"');
});
