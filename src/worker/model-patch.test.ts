import { expect, test } from 'vitest';
import { example, idOf } from '../../test/files.ts';
import { cellsOf } from '../data/column.ts';
import { emptyModel } from '../model/create.ts';
import { setCells } from '../model/edits/data.ts';
import { setFinding } from '../model/edits/findings.ts';
import { applyPatch, columnsIn, patchBetween, worthKeeping } from './model-patch.ts';
import { packResult, unpackReply } from './protocol.ts';

const school = await example('school');
const [takes, grade] = [idOf(school, 'takes'), idOf(school, 'grade')];
const edited = setCells(school, takes, [{ row: 0, column: grade, text: 'typed' }]);
const newGrades = edited.tables[takes].columns[grade];
const columnsOf = (model) => Object.values(model.tables).flatMap(({ columns }) => Object.values(columns));
const received = (held, before, after) => applyPatch(held, structuredClone(patchBetween(before, after)));

test('a click sends its findings and no column, and the worker keeps its tables', () => {
  const clicked = setFinding(school, { attribute: grade, object: null }, { kind: 'state', state: 0 });
  expect(patchBetween(school, clicked)).toEqual({ parts: { findings: clicked.findings } });
  const held = received(emptyModel(), undefined, school);
  expect(received(held, school, clicked).tables).toBe(held.tables);
});

test('editing a cell sends its column alone, and so does undoing that', () => {
  expect(columnsIn(patchBetween(school, edited))).toEqual([newGrades]);
  expect(columnsIn(patchBetween(edited, school))).toEqual([school.tables[takes].columns[grade]]);
  expect(received(received(emptyModel(), undefined, school), school, edited)).toEqual(edited);
});

test('columns are known by their ids, as when a stored version is restored', () =>
  expect(columnsIn(patchBetween(school, structuredClone(school)))).toEqual([]));

test('an idle worker keeps only the columns that are still in use, and is not sent those again', () => {
  expect(worthKeeping(school, { ...school, name: 'other' })).toBe(school);
  expect(columnsOf(worthKeeping(school, emptyModel()))).toEqual([]);
  const kept = worthKeeping(school, edited);
  const held = received(structuredClone(school), school, kept);
  expect(columnsOf(held)).toHaveLength(columnsOf(school).length - 1);
  expect(columnsIn(patchBetween(kept, edited))).toEqual([newGrades]);
  expect(received(held, kept, edited)).toEqual(edited);
});

test('a model comes back from a worker without the columns that the page has', () => {
  const held = structuredClone(school);
  const made = setCells(held, takes, [{ row: 0, column: grade, text: 'typed' }]);
  const packed = structuredClone(packResult({ model: made, report: ['read'] }, held));
  expect(columnsIn(packed.patch).map(cellsOf)).toEqual([cellsOf(newGrades)]);
  const { result } = unpackReply(packed, school);
  expect(result).toEqual({ model: made, report: ['read'] });
  expect(columnsOf(result.model).filter((column) => !columnsOf(school).includes(column))).toHaveLength(1);
  for (const other of ['text', undefined, [1]]) expect(packResult(other, held)).toEqual({ result: other });
});
