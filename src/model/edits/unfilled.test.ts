import { expect, test } from 'vitest';
import { expectClose, forSeeds } from '../../../test/enumeration.ts';
import { finish } from '../../engine/work.ts';
import { example, idOf, modelOf, posteriorsOf } from '../../../test/files.ts';
import { writePrm } from '../../formats/prm/write.ts';
import { learn } from '../../learning/learn.ts';
import { answerQuery } from '../../reasoner/answer.ts';
import { editableRows, tableOf } from '../cpd.ts';
import { emptyModel, newAttribute, newDependency, newId } from '../create.ts';
import { isWholeModel } from '../integrity.ts';
import { AGGREGATOR_NAMES } from '../aggregators/kinds.ts';
import { normalisedRows, oneHot } from '../rows.ts';
import { schemaOf } from '../schema.ts';
import { unfilledRows } from '../unfilled.ts';
import { quietly } from './basics.ts';
import { normalise, setCpdKind, setCpds, setRows } from './cpds.ts';
import { addDependency, aggregatorOfKind, moveParent, patchDependency } from './dependencies.ts';
import { addState, moveState, removeState, renameState, setTicks, setType } from './states.ts';
import { remove } from './structure.ts';

const named = (model, name) => schemaOf(model).attribute(idOf(model, name));
const marks = (model, name) => unfilledRows(named(model, name).cpd);
const table = (model, name) => [...tableOf(schemaOf(model), named(model, name))];
const saying = (change) => {
  const said = [];
  return [change((notice) => said.push(notice)), said.join(' ')];
};

/** `c` depends on a parent of each size. */
function family(sizes, width, cpd, aggregator = null) {
  const states = (size) => [...'uvwxyz'.slice(0, size)];
  const parents = sizes.map((size, i) => newAttribute(`p${i}`, null, { states: states(size) }));
  const child = newAttribute('c', null, { id: 'c', states: states(width) });
  const dependencies = parents.map(({ id }, i) => newDependency(id, 'c', { id: `d${i}`, aggregator }));
  const given = Array.isArray(cpd) ? { kind: 'table', values: Float64Array.from(cpd) } : cpd;
  return { ...emptyModel(), attributes: [...parents, { ...child, cpd: given }], dependencies };
}
const binary = (...chances) => chances.flatMap((p) => [1 - p, p]);
const chances = (model) => table(model, 'c').filter((_, cell) => cell % 2);

test('the rows for a new state are marked, and the marks follow reordering, typing and saving', async () => {
  const machines = await example('machines');
  const failed = idOf(machines, 'failed');
  let model = addState(machines, idOf(machines, 'cooling'), quietly);
  expect([marks(model, 'cooling'), marks(model, 'failed')]).toEqual([[], [6, 7, 8]]);
  model = moveParent(moveState(model, idOf(model, 'cooling'), 2, 0, quietly), failed, 0, 1, quietly);
  expect(marks(model, 'failed')).toEqual([0, 3, 6]);
  model = normalise(setRows(model, failed, named(model, 'failed').cpd.values, [3]), failed);
  model = await modelOf(writePrm(model));
  expect(marks(model, 'failed')).toEqual([0, 6]);
  expect((await answerQuery(model, {})).warnings.join()).toContain(
    'Machine.failed has 2 of 9 rows that nobody has filled (age = [0, 3), cooling = state3; …)',
  );
  expect(marks(removeState(model, idOf(model, 'cooling'), 0, quietly), 'failed')).toEqual([]);
});

test('rows are marked where an edit makes numbers up, and only there', () => {
  const model = family([2, 2], 2, binary(0.1, 0.1, 0.3, 1));
  const [p0, p1] = [idOf(model, 'p0'), idOf(model, 'p1')];
  const averaged = remove(model, ['d1'], quietly);
  expect(marks(averaged, 'c')).toEqual([1]);
  expect(marks(addDependency(averaged, newId(), p1, 'c', undefined, quietly), 'c')).toEqual([0, 1, 2, 3]);
  expect(marks(patchDependency(model, 'd0', { isOptional: true }, quietly), 'c')).toEqual([4, 5]);
  expect(marks(removeState(addState(model, 'c', quietly), 'c', 1, quietly), 'c')).toEqual([3]);
  expect(marks(setType(model, p0, 'binary', quietly), 'c')).toEqual([]);
  expect(marks(setType(addState(model, 'c', quietly), 'c', 'binary', quietly), 'c')).toEqual([0, 1, 2, 3]);
  expect(marks(setRows(family([2], 2, null), 'c', Float64Array.from(binary(0.2, 0.5)), [0]), 'c')).toEqual([1]);
  expect(marks(normalise(family([2], 2, [0, 0, 1, 3]), 'c'), 'c')).toEqual([0]);
  // The rows that stood in for a new state do not dilute the given ones.
  expectClose(chances(remove(addState(model, p1, quietly), ['d1'], quietly)), [0.1, 0.65]);
});

test('learning fills the rows that have cases, and an accepted row without any stays accepted', async () => {
  const read = (distribution) =>
    modelOf(`<PRM version="2"><RelationalSchema><Entities><Entity name="E"><Attribute name="a" type="Integer" description="1,3"/>
      <Attribute name="c" type="Binary"/></Entity></Entities></RelationalSchema>
      <DependencyStructure><Dependency parent="E.a" child="E.c"/></DependencyStructure>
      <LocalDistributions>${distribution && `<LocalDistribution attribute="E.c">${distribution}</LocalDistribution>`}</LocalDistributions>
      <Data><Table class="E">\ne_id,a,c\n1,1,0\n</Table></Data></PRM>`);
  const learnt = (model, prior) => setCpds(model, finish(learn(model, { prior })).cpds);
  const partly = await read('<TabularCPD>0.5 0.5 0.2 0.8 0.2 0.8</TabularCPD><Unfilled>0 2</Unfilled>');
  expect([marks(learnt(partly, 0), 'c'), marks(learnt(partly, 1), 'c')]).toEqual([[2], [1, 2]]);
  const fresh = learnt(await read(''), 1);
  expect(marks(fresh, 'c')).toEqual([1, 2]);
  const accepted = setRows(fresh, idOf(fresh, 'c'), named(fresh, 'c').cpd.values, [1, 2]);
  expect(marks(await modelOf(writePrm(accepted)), 'c')).toEqual([]);
  expect([...named(moveState(fresh, idOf(fresh, 'a'), 0, 2, quietly), 'c').cpd.cases]).toEqual([0, 0, 1]);

  await expect(read('<TabularCPD>1 0 1 0 1 0</TabularCPD><Unfilled>3</Unfilled>')).rejects.toThrow('E.c has no row 3');
  expect(table(await read('<TabularCPD>1 -1e-17 1 0 1 0</TabularCPD>'), 'c')).toEqual([1, 0, 1, 0, 1, 0]);
  await expect(read('<TabularCPD>1 -1e-9 1 0 1 0</TabularCPD>')).rejects.toThrow('negative');
});

test.each([
  [2, { kind: 'MODE' }, [0.1, 0.8], { kind: 'EXISTS', state: 1 }, [0.1, 0.8], []],
  [2, { kind: 'MODE' }, [0.1, 0.8], { kind: 'FORALL', state: 0 }, [0.8, 0.1], []],
  [2, { kind: 'EXISTS', state: 0 }, [0.1, 0.8], { kind: 'MIN' }, [0.8, 0.1], []],
  [3, { kind: 'MODE' }, [0.1, 0.3, 0.8], { kind: 'EXISTS', state: 2 }, [0.2, 0.8], [0]],
  [2, { kind: 'MAX' }, [0.1, 0.8], { kind: 'COUNT', state: 1, cap: 2 }, [0.1, 0.8, 0.8], []],
  [2, { kind: 'MODE' }, [0, 0.9], { kind: 'COUNT', state: 1, cap: 3 }, [0, 0.225, 0.6, 0.9], [1, 2]],
  [2, { kind: 'COUNT', state: 1, cap: 2 }, [0.1, 0.5, 0.8], { kind: 'SUM', cap: 3 }, [0.1, 0.5, 0.8, 0.8], []],
  [2, { kind: 'COUNT', state: 1, cap: 2 }, [0.1, 0.5, 0.8], { kind: 'EXISTS', state: 1 }, [0.1, 0.65], [1]],
])('over %i states, %j with %j becomes %j', (size, from, before, to, after, unfilled) => {
  const model = family([size], 2, binary(...before), from);
  const [changed, said] = saying((say) => patchDependency(model, 'd0', { aggregator: to }, say));
  expectClose(chances(changed), after);
  expect([marks(changed, 'c'), /off by up to/.test(said)]).toEqual([unfilled, unfilled.length > 0]);
});

test('between any two aggregators, every row is given numbers from the old rows or is marked', () =>
  forSeeds(300, (dice) => {
    const bare = family([1 + dice.below(4)], 2, null);
    const any = () => ({
      aggregator: aggregatorOfKind(dice.pick(AGGREGATOR_NAMES), bare.attributes[0], {
        state: dice.below(bare.attributes[0].states.length),
        cap: 1 + dice.below(5),
      }),
      isOptional: dice.random() < 0.3,
    });
    let model = patchDependency(bare, 'd0', any(), quietly);
    const given = chances(model).map(() => 0.6 + 0.3 * dice.random());
    model = setRows(model, 'c', Float64Array.from(binary(...given)));
    const changed = patchDependency(model, 'd0', any(), quietly);
    expect(isWholeModel(changed)).toBe(true);
    expect(chances(changed).some((p) => p >= 0.6)).toBe(true);
    chances(changed).forEach((p, row) =>
      expect(marks(changed, 'c').includes(row) || given.some((old) => Math.abs(old - p) < 1e-12)).toBe(true),
    );
  }));

test('a table that is exactly a noisy-MAX, in any order of states, takes that form and comes back', () =>
  forSeeds(150, (dice) => {
    const width = 2 + dice.below(3);
    const sizes = Array.from({ length: dice.below(4) }, () => 2 + dice.below(2));
    const order = [...Array(width).keys()]
      .map((i) => [dice.random(), i])
      .sort(([a], [b]) => a - b)
      .map(([, i]) => i);
    const row = () => [
      ...normalisedRows(
        order.map(() => (dice.random() < 0.25 ? 0 : dice.random())),
        width,
      ),
    ];
    const effect = (size, neutral = dice.below(size)) =>
      Array.from({ length: size }, (_, state) => (state === neutral ? oneHot(width, order[0]) : row())).flat();
    const effects = Object.fromEntries(sizes.map((size, i) => [`d${i}`, effect(size)]));
    const model = setCpdKind(
      family(sizes, width, { kind: 'noisyMax', order, leak: row(), effects }),
      'c',
      'table',
      quietly,
    );
    const [noisy, said] = saying((say) => setCpdKind(model, 'c', 'noisyMax', say));
    expect([named(noisy, 'c').cpd.kind, marks(noisy, 'c'), said.includes('off by')]).toEqual(['noisyMax', [], false]);
    expectClose(table(noisy, 'c'), table(model, 'c'));
  }));

test('a noisy-OR is read off in round numbers, an AND is one in reverse, and a fit tells its true error', () => {
  const noisy = setCpdKind(
    family([2, 2], 2, [0.9, 0.1, 0.27, 0.73, 0.18, 0.82, 0.054, 0.946]),
    'c',
    'noisyMax',
    quietly,
  );
  expect([...editableRows(schemaOf(noisy), named(noisy, 'c'))]).toEqual([1, 0, 0.2, 0.8, 1, 0, 0.3, 0.7, 0.9, 0.1]);
  expect(chances(setCpdKind(family([2, 2], 2, binary(0, 0, 0, 1)), 'c', 'noisyMax', quietly))).toEqual([0, 0, 0, 1]);

  const given = [0.1, 0.6, 0.7, 0.95];
  const [fitted, said] = saying((say) => setCpdKind(family([2, 2], 2, binary(...given)), 'c', 'noisyMax', say));
  const error = Math.max(...chances(fitted).map((p, row) => Math.abs(p - given[row])));
  expect(error).toBeLessThan(0.06);
  expect(said).toContain(`off by up to ${Number(error.toPrecision(2))} `);
  expect(marks(fitted, 'c')).toEqual([1, 3, 4]);
});

test('marks cross between the forms, and a tie is no outcome', () => {
  const noisy = setCpdKind(family([2, 2], 2, binary(0, 0.5, 0.8, 0.9)), 'c', 'noisyMax', quietly);
  const wider = addState(noisy, idOf(noisy, 'p0'), quietly);
  const asTable = setCpdKind(wider, 'c', 'table', quietly);
  expect([wider, asTable, setCpdKind(asTable, 'c', 'noisyMax', quietly)].map((model) => marks(model, 'c'))).toEqual([
    [2],
    [4, 5],
    [2],
  ]);
  const [certain, said] = saying((say) => setCpdKind(noisy, 'c', 'deterministic', say));
  expect([chances(certain), marks(certain, 'c')]).toEqual([[0, 0, 1, 1], [1]]);
  expect(said).toContain('by up to 0.5');
});

test('ticks can be reversed, repeated and shifted, and intervals keep their names and measurements', async () => {
  const machines = await example('machines');
  const age = idOf(machines, 'age');
  const failures = async (model) => (await posteriorsOf(model))['Machine[press 1].failed'].yes;
  const falling = setTicks(renameState(machines, age, 0, 'new', quietly), age, [30, 8, 3, 0], quietly);
  const reopened = await modelOf(writePrm(falling));
  expect([named(reopened, 'age').states, marks(reopened, 'failed')]).toEqual([['[8, 30]', '[3, 8)', 'new'], []]);
  expectClose([await failures(reopened)], [await failures(machines)]);

  const shifted = setTicks(machines, age, [0, 3, 10, 30], quietly);
  expect([marks(shifted, 'age'), marks(shifted, 'failed')]).toEqual([[0], [1, 2, 4, 5]]);
  const withPoint = setTicks(machines, age, [0, 2, 2, 8, 30], quietly);
  expect([table(withPoint, 'age'), marks(withPoint, 'age')]).toEqual([[0.25, 0.25, 0.25, 0.25], [0]]);
  expect((await posteriorsOf(withPoint))['Machine[drill].age']['2']).toBe(1);
  expect(setTicks(withPoint, age, [0, 3, 8, 30], quietly).tables).toEqual(machines.tables);
  expect(
    isWholeModel({ ...machines, attributes: machines.attributes.map((a) => ({ ...a, ticks: a.ticks?.slice(1) })) }),
  ).toBe(false);
});
