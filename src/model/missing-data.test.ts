import { expect, test } from 'vitest';
import { cellsOf } from '../data/column.ts';
import { finish } from '../engine/work.ts';
import { example, idOf, modelOf, save } from '../../test/files.ts';
import { Population } from '../grounding/population.ts';
import { learn } from '../learning/learn.ts';
import { answerQuery } from '../reasoner/answer.ts';
import { filterRecord, quietly } from './edits/basics.ts';
import { addNamedObjects, addRow, setCells, startLinks, withoutSampleFindings } from './edits/data.ts';
import { toggleState } from './edits/findings.ts';
import { missingData, sampleClasses } from './missing-data.ts';

const only = (model, ...names) => ({
  ...model,
  tables: filterRecord(model.tables, (id) => names.some((name) => idOf(model, name) === id)),
});

const plant = (dependency, tables) =>
  modelOf(`<PRM version="2"><RelationalSchema><Variables><Attribute name="storm" type="Binary"/></Variables><Entities>
    <Entity name="Machine"><Attribute name="fails" type="Binary"/></Entity><Entity name="Site"><Attribute name="humid" type="Binary"/></Entity>
    <Entity name="Van"><Attribute name="late" type="Binary"/></Entity></Entities>
    <Relationships><Relationship name="at" foreign="Machine.pk,Site.pk" type="n:1"/></Relationships></RelationalSchema>
    <DependencyStructure><Dependency parent="storm" child="Van.late"/><Dependency parent="storm" child="Site.humid"/>${dependency}</DependencyStructure>
    <Data>${tables}</Data></PRM>`);
const NEEDS_SITE = '<Dependency parent="Site.humid" child="Machine.fails"/>';
const TYPED =
  '<Table class="Machine">\nmachine_id\na\nb\nc\n</Table><Table class="Site">\nsite_id,humid\nx,1\ny,0\n</Table>';

test.each(['school', 'machines', 'pedigree', 'suppliers'])(
  'with any of its tables but not all, %s gets no made-up object or link',
  async (name) => {
    const whole = await example(name);
    for (let given = 1; given < 2 ** whole.classes.length - 1; given++) {
      const model = only(whole, ...whole.classes.filter((_, i) => (given >> i) & 1).map((kept) => kept.name));
      const population = new Population(model);
      for (const { id, name: missing, cardinality } of model.classes.filter((other) => !model.tables[other.id])) {
        expect(population.objects(id).table.rowCount).toBe(0);
        if (!cardinality.includes('k'))
          expect(population.problems.map(({ message }) => message).join()).toContain(`${missing} has no`);
      }
    }
  },
);

test('missing links are an error where a parent is needed, in exports too, and else a warning', async () => {
  const model = await plant(NEEDS_SITE, TYPED);
  const said =
    'at has no links yet between Machine and Site, so the dependency Site.humid → Machine.fails finds no parent.';
  await expect(answerQuery(model, {})).rejects.toThrow(said);
  await expect(save(model, 'xdsl')).rejects.toThrow(said);
  const started = startLinks(model, idOf(model, 'at'));
  expect(Object.values(started.tables[idOf(model, 'at')].columns).map(cellsOf)).toEqual([
    ['a', 'b', 'c'],
    ['', '', ''],
  ]);

  const counting = await plant('<Dependency parent="Machine.fails" child="Site.humid" aggregator="EXISTS(1)"/>', TYPED);
  expect((await answerQuery(counting, {})).warnings.join()).toContain('at has no links yet');
});

test('samples stand in only where they cannot bear on real objects, and nothing is learnt from them', async () => {
  const apart = await plant('', TYPED);
  expect([...sampleClasses(apart)]).toEqual([idOf(apart, 'Van')]);
  expect(Object.keys(finish(learn(apart, { prior: 1 })).cpds)).not.toContain(idOf(apart, 'late'));
  const feeding = '<Dependency parent="Van.late" child="storm" aggregator="MAX"/>';
  expect(sampleClasses(await plant(feeding, TYPED)).size).toBe(0);
});

test('a foreign key names no sample, and a new row is linked to nothing', async () => {
  const machines = await example('machines');
  const [site, machine, key] = ['Site', 'Machine', 'site_id'].map((name) => idOf(machines, name));
  expect(cellsOf(addRow(machines, machine).tables[machine].columns[key]).at(-1)).toBe('');
  const unlinked = addRow(only(machines, 'Site'), machine);
  expect(missingData(unlinked)).toMatchObject([{ subject: machine, fix: 'add-links' }]);

  const typed = setCells(only(machines), machine, [{ row: 0, column: key, text: '2' }]);
  await expect(answerQuery(typed, {})).rejects.toThrow('Site has no rows, but other tables name 2.');
  const { posteriors } = await answerQuery(addNamedObjects(typed, site), { targets: ['Site.cooling'] });
  expect(Object.keys(posteriors)).toEqual(['Site[2].cooling']);
});

test('a finding on a sample does not pass to the real object with its key', async () => {
  const samples = only(await example('machines'));
  const subjects = [
    { attribute: idOf(samples, 'failed'), object: '1' },
    { attribute: idOf(samples, 'heatwave'), object: null },
  ];
  const before = subjects.reduce((model, subject) => toggleState(model, subject, 1), samples);
  const after = withoutSampleFindings(before, addRow(before, idOf(before, 'Machine')), quietly);
  expect(after.findings).toMatchObject([subjects[1]]);
});
