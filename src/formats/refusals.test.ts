import { gzipSync, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { diceOf } from '../../test/enumeration.ts';
import { gunzip } from './archives.ts';
import { open } from '../../test/files.ts';
import { SAMPLES } from '../../test/network-files.ts';

const bytes = (text) => Buffer.from(text, 'latin1');
const workbook = zipSync({ '[Content_Types].xml': bytes('<Types/>'), 'xl/workbook.xml': bytes('<workbook/>') });

test.each([
  ...['bif', 'xdsl', 'dsl', 'net', 'dne', 'uai', 'xmlbif', 'prm.xml', 'xml', 'neta', 'sqlite'].flatMap((extension) => [
    [`a.${extension}`, '', 'empty'],
    [`a.${extension}`, '\ufeff \r\n', 'empty'],
  ]),
  ['a.zip', zipSync({}), 'empty'],
  ['a.xlsx', workbook, 'Excel workbook'],
  ['a.csv', workbook, 'Excel workbook'],
  ['a.neta', bytes('\x01\x02'), "Netica's binary"],
  ['a.hkb', bytes('\x01\x02'), "Hugin's binary"],
  ['a.rds', gzipSync(bytes('X\n\0\0\0\x03')), "R's own"],
  ['a', gzipSync(bytes('RDX3\nX\n')), "R's own"],
  ['a.txt', '{\n "nodes": []}', 'JSON'],
  ['a.bif', '<!DOCTYPE html>\n<html><body>', 'web page'],
  ['a', bytes('%PDF-1.7\n'), 'PDF'],
  ['a.net', bytes('\x89PNG\r\n'), 'picture'],
  ['a.net', '*Vertices 3\n', 'graph with no probabilities'],
  ['a.arff', '% A remark\n@relation r\n@attribute a {x,y}\n@data\nx\n', 'ARFF'],
  ['a.tgz', gzipSync(bytes(`${'a'.padEnd(257, '\0')}ustar\0`)), 'tar archive'],
  ['a', 'bnet tea {\nnode a(finite-states) {\n}\n}', 'Elvira'],
  ['a.xml', '<u:BIF xmlns:u="u"><u:NETWORK><u:VARIABLES><u:VAR NAME="a"/>', 'UnBBayes'],
  ['a.xml', '<ProbModelXML/>', 'ProbModelXML'],
  ['a.xml', '<recipe/>', 'root <recipe>'],
  ['a.exe', bytes('MZ\x90\0\x03\0\0\0'), 'binary file'],
])('%s is refused with its true cause (%#)', (name, content, cause) =>
  expect(open({ [name]: content })).rejects.toThrow(cause),
);

test('a model is read whatever its name claims', async () =>
  expect((await open({ 'a.json': SAMPLES.bif })).model.attributes).toHaveLength(3));

describe('archives', () => {
  const dice = diceOf(1);
  const parts = Array.from({ length: 400 }, () => Uint8Array.from({ length: dice.below(900) }, () => dice.below(256)));
  const joined = Buffer.concat([...parts, new Uint8Array()].map((part) => gzipSync(part, { filename: 'part' })));

  test('all members of a gzip file are read, with or without zeros after them', () => {
    for (const padding of [0, 2, 512])
      expect(Buffer.concat(parts).equals(gunzip(Buffer.concat([joined, new Uint8Array(padding)])))).toBe(true);
  });

  test('a gzip file that is cut short, or changed in any member, is refused', () => {
    const first = gzipSync(parts[0], { filename: 'part' }).length;
    for (const at of [first - 6, first - 12, first, joined.length - 6])
      expect(() => gunzip(joined.with(at, joined[at] ^ 1))).toThrow('damaged');
    for (const end of [first - 3, first + 2, first + 30]) expect(() => gunzip(joined.subarray(0, end))).toThrow();
  });

  test('a zip is refused for a changed digit, and for a password', async () => {
    const zip = Buffer.from(zipSync({ 'notes.md': bytes('a'), 'a.uai': bytes(SAMPLES.uai) }, { level: 0 }));
    expect((await open({ 'a.zip': zip })).model.attributes).toHaveLength(3);
    await expect(open({ 'a.zip': zip.with(zip.indexOf('0.7') + 2, 0x38) })).rejects.toThrow('a.uai fails its checksum');
    await expect(open({ 'a.zip': zip.with(zip.indexOf('PK\x01\x02') + 8, 1) })).rejects.toThrow('password');
  });
});
