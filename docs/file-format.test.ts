import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { validateXML } from 'xmllint-wasm';
import { open } from '../test/files.ts';
import { writePrm } from '../src/formats/prm/write.ts';

const read = (path) => readFileSync(path, 'utf8');
const faultsOf = async (xml) =>
  (await validateXML({ xml, schema: read('docs/relata.xsd') })).errors.map(({ message }) => message);
const sample = /```xml\n([^]*?)```/.exec(read('docs/file-format.md'))[1];
const files = [
  ...readdirSync('examples').map((name) => `examples/${name}`),
  ...[1, 2].map((version) => `e2e/fixtures/format-${version}.prm.xml`),
];

test.each([['the sample on the page', sample], ...files.map((path) => [path, read(path)])])(
  '%s fits the schema, as given and as written again',
  async (_, xml) => {
    expect(await faultsOf(xml)).toEqual([]);
    expect(await faultsOf(writePrm((await open({ model: xml })).model))).toEqual([]);
  },
);

test('the schema refuses a misspelt type', async () => {
  expect(await faultsOf(sample.replace('Binary', 'Boolean'))).toHaveLength(1);
});
