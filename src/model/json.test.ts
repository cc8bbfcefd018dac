import { expect, test } from 'vitest';
import { emptyModel, newClass } from './create.ts';
import { modelFromJson, modelToJson } from './json.ts';

const owner = newClass('entity', 'E');
const common = { id: 'a', classId: owner.id, name: 'a', label: '', note: '' };
const pasted = (fields) =>
  modelFromJson(modelToJson({ ...emptyModel(), classes: [owner], attributes: [{ ...common, ...fields }] }))
    ?.attributes[0];
const binary = { type: 'binary', states: ['0', '1'] };
const flagged = (...values) => ({ kind: 'table', values: Float64Array.from(values), isDeterministic: true });

test('an attribute that version 1 copied is pasted as its kind, with no field of another', () => {
  const plain = { type: 'plain', states: [], cpd: null, isKey: true, isHidden: true };
  expect(pasted(plain)).toEqual({ ...common, kind: 'column', isKey: true });
  expect(pasted({ ...binary, cpd: flagged(0, 1), references: owner.id })).toEqual({
    ...common,
    ...binary,
    kind: 'chance',
    cpd: { kind: 'deterministic', outcomes: [1] },
  });
});

test.each([
  [1, 1],
  [0, 0],
])('a flagged table whose row is %i %i keeps its numbers', (...row) => {
  expect(pasted({ ...binary, cpd: flagged(...row) }).cpd).toEqual({ kind: 'table', values: Float64Array.from(row) });
});

test('an unknown kind, or an outcome that is no state, is not pasted', () => {
  const chance = (cpd) => pasted({ ...binary, kind: 'chance', cpd });
  expect(chance({ kind: 'deterministic', outcomes: [1] })).toBeDefined();
  expect(chance({ kind: 'deterministic', outcomes: [2] })).toBeUndefined();
  expect(chance({ kind: 'spline' })).toBeUndefined();
  expect(pasted({ kind: 'spline' })).toBeUndefined();
});
