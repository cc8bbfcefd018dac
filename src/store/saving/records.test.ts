import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { FORMAT_VERSION } from '../../formats/prm/spelling.ts';
import { writePrm } from '../../formats/prm/write.ts';
import { emptyModel } from '../../model/create.ts';
import { parseModelJson } from '../../model/json.ts';
import { outdatedVersions, readRecord, STORED_VERSION } from './records.ts';

test('every format version has its fixture', () => {
  const upTo = (last) => Array.from({ length: last }, (_, i) => i + 1);
  const fixtures = [
    ...upTo(STORED_VERSION).map((n) => `stored-${n}.json`),
    ...upTo(FORMAT_VERSION).flatMap((n) => [`format-${n}.prm.xml`, `link-${n}.txt`]),
  ];
  expect(fixtures.filter((name) => !existsSync(`e2e/fixtures/${name}`))).toEqual([]);
});

test.each([1, 2])('the record of version %i holds all that the file of that version does', (version) => {
  const read = (name) => readFileSync(`e2e/fixtures/${name}`, 'utf8');
  expect(writePrm(readRecord(parseModelJson(read(`stored-${version}.json`))))).toBe(
    read(`format-${version}.prm.xml`).replace(`version="${version}"`, `version="${FORMAT_VERSION}"`),
  );
});

test('a record is read, or told as damaged or newer', () => {
  const model = emptyModel();
  const records = [
    { version: 1, model },
    { version: 1, model: { ...model, dependencies: [{ parent: 'gone' }] } },
    'junk',
    undefined,
    { version: STORED_VERSION + 1, model },
  ];
  expect(records.map(readRecord)).toEqual([model, 'damaged', 'damaged', 'damaged', 'newer']);
});

test('of a burst of saves, the first, the last before a pause and the two newest are kept', () => {
  expect(outdatedVersions([0, 1000, 2000, 3000, 500_000, 501_000, 502_000, 503_000])).toEqual([1000, 2000, 501_000]);
});
