import { expect, test } from 'vitest';
import { example, modelOf, open, prm } from '../../test/files.ts';
import { emptyModel } from '../model/create.ts';

const COURSE = 'course_id,difficulty,rating\n1,easy,good\n';
const STRANGERS = { 'teacher.csv': 'teacher_id,age\n1,40\n', 'room.csv': 'room_id,seats\n1,20\n' };

test.each([
  ['wholly', { 'course.csv': COURSE }],
  ['wholly', { 'course.csv': 'course_id\n1\n', 'Student.csv': ',student_id,ability\n0,1,\n' }],
  ['tables', { 'course.csv': 'course_id,difficulty,credits\n1,easy,5\n' }],
  ['tables', { 'course.csv': 'course_id,difficulty\n1,3\n2,4\n' }],
  ['partly', { 'course.csv': 'course_id,credits\n1,5\n' }],
  ['partly', { 'course.csv': COURSE, ...STRANGERS }],
  ['none', { 'course.csv': 'course_id,credits\n1,5\n', ...STRANGERS }],
  ['none', STRANGERS],
])('School is fitted "%s" by %j', async (fit, files) => {
  expect((await open(files, { current: await example('school') })).fit).toBe(fit);
});

test.each([
  ['wholly', { 'days.csv': 'id,rain,wet\n1,0,1\n' }],
  ['tables', { 'days.csv': 'rain,wet,wind\n0,1,3\n' }],
  ['partly', { 'days.csv': 'rain,sun,wind\n0,1,3\n' }],
  ['none', { 'days.csv': 'sun,wind\n1,3\n' }],
  ['none', { 'days.csv': 'rain,wet\n0,1\n', ...STRANGERS }],
])('a plain network is fitted "%s" by %j', async (fit, files) => {
  const variables = ['rain', 'wet', 'slip'].map((name) => `<Attribute name="${name}" type="Binary"/>`).join('');
  const opened = await open(files, { current: await modelOf(prm(`<Variables>${variables}</Variables>`, '')) });
  expect([opened.fit, opened.isData]).toEqual([fit, fit !== 'none']);
});

test('data that fit less than is asked for open whole, as they would with no model', async () => {
  const files = { 'course.csv': `Courses\n${COURSE}`, ...STRANGERS };
  const alone = await open(files);
  for (const options of [
    { current: await example('school'), leastFit: 'tables' },
    { current: await example('school'), leastFit: 'never' },
    { current: emptyModel() },
  ]) {
    const { model, isData, report } = await open(files, options);
    expect([isData, model.classes.map(({ name }) => name)]).toEqual([false, ['course', 'teacher', 'room']]);
    expect(report).toEqual(alone.report);
  }
});
