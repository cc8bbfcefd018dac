import { expect, test } from 'vitest';
import { expectClose, forSeeds } from '../../../test/enumeration.ts';
import { InputError } from '../../engine/error.ts';
import { example, idOf, modelOf, numbersIn, posteriorsOf, save } from '../../../test/files.ts';
import { writePrm } from '../../formats/prm/write.ts';
import { emptyModel, newAttribute, newClass, newId } from '../create.ts';
import { boxesIn, overlaps } from '../../diagram/geometry.ts';
import { isWholeModel } from '../integrity.ts';
import { layOut } from '../../diagram/layout.ts';
import { parseProbability } from '../numbers.ts';
import { describeParents } from '../path-words.ts';
import { isProbabilistic, schemaOf } from '../schema.ts';
import { quietly } from './basics.ts';
import { excerptOf, insert, moveToClass } from '../../diagram/copying.ts';
import { setCpdKind } from './cpds.ts';
import { withNewIds } from './new-ids.ts';
import { addAttribute, addClass } from '../../diagram/adding.ts';
import { addRow, setCells } from './data.ts';
import { addDependency, aggregatorOfKind, moveParent, patchDependency } from './dependencies.ts';
import { setFinding, toggleState } from './findings.ts';
import { addFragment, averagedLocal, setLocal } from './fragments.ts';
import { addState, moveState, removeState, renameState, setType } from './states.ts';
import { linkEntity, makePlain, remove, rename, setCardinality } from './structure.ts';

const valuesOf = (model, name) => [...model.attributes.find((attribute) => attribute.name === name).cpd.values];

test('adding a parent or a state, and reordering or renaming either, changes no posterior', async () => {
  const models = await Promise.all(['car', 'machines', 'pedigree'].map(example));
  await forSeeds(120, async (dice) => {
    const model = dice.pick(models);
    const schema = schemaOf(model);
    const { id, states, classId } = dice.pick(
      model.attributes.filter((attribute) => isProbabilistic(attribute) && !attribute.ticks),
    );
    const parents = schema.dependenciesOf(id).length;
    const extra = newAttribute('extra', classId);
    const [from, to] = [dice.below(states.length), dice.below(states.length)];
    const edited = dice.pick([
      () => addState(model, id, quietly),
      () => moveState(model, id, from, to, quietly),
      () => renameState(renameState(model, id, from, 'for a moment', quietly), id, from, states[from], quietly),
      () => (parents > 0 ? moveParent(model, id, dice.below(parents), dice.below(parents), quietly) : model),
      () => addDependency(addAttribute(model, extra), newId(), extra.id, id, undefined, quietly),
    ])();
    const [before, after] = [await posteriorsOf(model), await posteriorsOf(edited)];
    for (const [name, posterior] of Object.entries(before))
      expectClose(
        Object.keys(posterior).map((state) => after[name][state]),
        Object.values(posterior),
      );
  });
});

test('removing a parent or a state keeps what it can, and says so', async () => {
  const model = await example('school');
  const said = [];
  const withoutParent = remove(model, [model.dependencies[1].id], (notice) => said.push(notice));
  expect(valuesOf(withoutParent, 'grade')).toEqual([0.475, 0.35, 0.175, 0.085, 0.265, 0.65]);
  const withoutState = removeState(model, idOf(model, 'grade'), 1, (notice) => said.push(notice));
  expectClose(valuesOf(withoutState, 'grade').slice(0, 2), [0.25 / 0.55, 0.3 / 0.55]);
  expect(valuesOf(withoutState, 'enjoyed')).toEqual([0.75, 0.25, 0.1, 0.9]);
  expect(said.join('\n')).toMatch(
    /Averaged the rows of grade over difficulty.*Removed B from grade.*AVG over grade follows the states' order.*Emptied 2 data cells/s,
  );
});

test('renaming a state or a key carries the data and the findings along', async () => {
  const school = await example('school');
  const model = setFinding(
    school,
    { attribute: idOf(school, 'grade'), object: 'Ana,algebra' },
    { kind: 'state', state: 2 },
  );
  const renamed = setCells(renameState(model, idOf(model, 'grade'), 1, 'Be', quietly), idOf(model, 'Student'), [
    { row: 0, column: 'pk', text: 'Ann, Jr' },
  ]);
  const posteriors = await posteriorsOf(renamed);
  expect([posteriors['takes["Ann, Jr",biology].grade'].Be, posteriors['takes["Ann, Jr",algebra].grade'].A]).toEqual([
    1, 1,
  ]);
  expect(posteriors['Student[Ann, Jr].ability']).toEqual((await posteriorsOf(model))['Student[Ana].ability']);
});

test('any run of edits leaves a whole model, which is saved and read back the same', async () => {
  const models = await Promise.all(['school', 'car', 'machines', 'pedigree', 'suppliers'].map(example));
  await forSeeds(150, async (dice) => {
    let model = dice.pick(models);
    for (let step = 0; step < 12 && model.attributes.some(isProbabilistic); step++) {
      const anyAttribute = () => dice.pick(model.attributes.filter(isProbabilistic));
      const { id, states, classId, isExist } = anyAttribute();
      const [dependency, modelClass] = [dice.pick(model.dependencies), dice.pick(model.classes)];
      const everything = [
        ...model.attributes,
        ...model.classes,
        ...model.dependencies,
        ...model.classes.flatMap(({ ends }) => ends),
      ].map((item) => item.id);
      const entity = dice.pick(model.classes.filter(({ kind }) => kind === 'entity'));
      const kind = dice.pick(['MAX', 'COUNT', 'EXISTS', 'MIXTURE']);
      const change = dice.pick([
        () => remove(model, [dice.pick(everything)], quietly),
        () => addDependency(model, newId(), anyAttribute().id, id, undefined, quietly),
        () =>
          dependency &&
          patchDependency(
            model,
            dependency.id,
            {
              aggregator: aggregatorOfKind(kind, schemaOf(model).attribute(dependency.parent)),
              isOptional: dice.random() < 0.5,
            },
            quietly,
          ),
        () => addState(model, id, quietly),
        () => removeState(model, id, dice.below(states.length), quietly),
        () => setType(model, id, dice.pick(['binary', 'integer', 'discretized', 'enumerated']), quietly),
        () => setCpdKind(model, id, dice.pick(['table', 'deterministic', 'noisyMax']), quietly),
        () => classId && !isExist && makePlain(model, id, quietly),
        () => !isExist && moveToClass(model, id, modelClass?.id ?? null, undefined, quietly),
        () =>
          rename(
            model,
            dice.pick([id, modelClass?.id ?? id]),
            dice.pick(['a.b', 'x,y:z', 'pk', 'Site', 'site_id', 'exist']),
          ),
        () =>
          modelClass?.kind === 'relationship' &&
          setCardinality(model, modelClass.id, dice.pick(['m:n', 'n:k']), 1, quietly),
        () => modelClass?.kind === 'relationship' && entity && linkEntity(model, modelClass.id, entity.id),
        () => modelClass?.kind === 'entity' && addRow(model, modelClass.id),
        () => insert(model, withNewIds(excerptOf(model, dice.some(everything))), modelClass?.id ?? null),
        () => toggleState(model, { attribute: id, object: null }, dice.below(states.length)),
        () => {
          const focused = addFragment(model, newId(), [id, anyAttribute().id], false);
          return setLocal(focused, focused.fragments.at(-1), id, averagedLocal(focused, focused.fragments.at(-1), id));
        },
      ]);
      try {
        model = change() || model;
      } catch (error) {
        if (error.name !== 'InputError') throw error;
      }
      expect(isWholeModel(model), String(change)).toBe(true);
    }
    const { text } = await save(model, 'prm.xml');
    expect((await save(await modelOf(text), 'prm.xml')).text).toBe(text);
    await posteriorsOf(model, { method: 'exact' }).catch((error) => expect(error).toBeInstanceOf(InputError));
  });
});

test('a path that reaches many parents gets an aggregator at once, and is told in words', async () => {
  const school = await example('school');
  const describe = (parent, child) => {
    const model = addDependency(school, newId(), idOf(school, parent), idOf(school, child), undefined, quietly);
    return [describeParents(schemaOf(model), model.dependencies.at(-1)), model.dependencies.at(-1).aggregator?.kind];
  };
  expect(describe('difficulty', 'award')).toEqual(['the courses this student takes', 'MODE']);
  expect(describe('ability', 'rating')).toEqual(['the students that take this course', 'MODE']);
  expect(describe('ability', 'enjoyed')).toEqual(['the student of this “takes” link', undefined]);
  expect(() => describe('enjoyed', 'grade')).toThrow('cycle');
});

test('a copy of a whole model has the same posteriors', async () => {
  const car = await example('car');
  const copy = insert(
    emptyModel(),
    withNewIds(
      excerptOf(
        car,
        car.attributes.map(({ id }) => id),
      ),
    ),
    null,
  );
  expect(numbersIn(await posteriorsOf(copy))).toEqual(numbersIn(await posteriorsOf(car)));
});

test('neither layout nor adding things leaves an overlap', () =>
  forSeeds(12, (dice) => {
    let model = emptyModel();
    for (let i = dice.below(4); i > 0; i--)
      model = addClass(model, newClass('entity', 'E'), { x: dice.below(99), y: dice.below(99) });
    for (let i = dice.pick([5, 20, 70]); i > 0; i--) {
      const attribute = newAttribute('a', dice.pick([null, ...model.classes.map(({ id }) => id)]), {
        states: [...'abcdefg'.slice(dice.below(6))],
      });
      const parent = dice.pick(model.attributes);
      model = addAttribute(model, attribute, { x: dice.below(300), y: dice.below(300) });
      if (parent) model = addDependency(model, newId(), parent.id, attribute.id, undefined, quietly);
    }
    for (const arranged of [model, layOut({ ...model, layout: {} })]) {
      for (const owner of [null, ...model.classes.map(({ id }) => id)]) {
        const boxes = [...boxesIn(arranged, owner).values()];
        expect(boxes.filter((a) => boxes.some((b) => a !== b && overlaps(a, b)))).toEqual([]);
      }
    }
  }));

test('probabilities are read as people type them', () => {
  expect(['0.25', ' 0,25', '25%', '12,5 %', '1/4', '.5', '1e-3', '7%'].map(parseProbability)).toEqual([
    0.25, 0.25, 0.25, 0.125, 0.25, 0.5, 0.001, 0.07,
  ]);
  for (const text of ['', 'abc', '1.5', '-0.1', '120%', '1/0', '0x1', '1/2/3', '0.1.2'])
    expect(parseProbability(text)).toBeNaN();
});

test('any number of links that the editor takes can be saved and opened again', async () => {
  const model = await example('suppliers');
  const { id } = model.classes.find(({ kind }) => kind === 'relationship');
  const reopened = await modelOf(writePrm(setCardinality(model, id, 'n:k', 1000, quietly)));
  expect(reopened.classes.find(({ kind }) => kind === 'relationship').k).toBe(1000);
  expect(() => setCardinality(model, id, 'n:k', 1001, quietly)).toThrow(/from 1 to 1000/);
});
