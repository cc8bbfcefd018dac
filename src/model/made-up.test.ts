import { expect, test } from 'vitest';
import { example, idOf, save } from '../../test/files.ts';
import { quietly } from './edits/basics.ts';
import { addState } from './edits/states.ts';

test('an export tells of the unfilled rows and the samples that its format cannot mark', async () => {
  const machines = await example('machines');
  const model = { ...addState(machines, idOf(machines, 'cooling'), quietly), tables: {} };
  const said = async (given, format) => (await save(given, format)).report.join();
  for (const format of ['bif', 'xmlbif', 'xdsl', 'net', 'uai', 'cpds.csv', 'probrem.zip'])
    expect(await said(model, format)).toContain('Rows of Machine.failed are unfilled');
  expect(await said(model, 'bif')).toContain('The objects of Site and Machine are samples');
  expect(await said(machines, 'bif')).not.toMatch(/unfilled|samples/);
  expect(await said(model, 'prm.xml')).toBe('');
});
