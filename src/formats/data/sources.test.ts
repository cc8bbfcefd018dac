import { describe, expect, test } from 'vitest';
import { cellsOf } from '../../data/column.ts';
import { setFinding } from '../../model/edits/findings.ts';
import { idOf, loadSqlite, modelOf, open, prm } from '../../../test/files.ts';

async function databaseOf(sql) {
  const database = new (await loadSqlite()).Database();
  database.run(sql);
  return database.export();
}
const columnsOf = ({ model }) =>
  Object.values(Object.values(model.tables)[0].columns).map((cells) => cellsOf(cells).join());
const JARS =
  "PRAGMA page_size = 512; CREATE TABLE jar (id INTEGER PRIMARY KEY, lid); INSERT INTO jar VALUES (1, 'on');";

/** A write-ahead log in which each change writes all pages of a later database. */
function logOf(changes, isLittleEndian = true) {
  const frames = changes.flatMap(({ bytes, isFinished = true, salt = 7 }) =>
    Array.from({ length: bytes.length / 512 }, (_, i) => ({
      words: [i + 1, isFinished && (i + 1) * 512 === bytes.length ? i + 1 : 0, salt, 9],
      page: bytes.subarray(i * 512, (i + 1) * 512),
    })),
  );
  const log = new Uint8Array(32 + frames.length * 536);
  const view = new DataView(log.buffer);
  const put = (at, words) => words.forEach((word, i) => view.setUint32(at + 4 * i, word));
  const sums = [0, 0];
  const add = (from, to) => {
    for (let at = from, i = 0; at < to; at += 4, i = 1 - i)
      sums[i] = (sums[0] + sums[1] + view.getUint32(at, isLittleEndian)) % 2 ** 32;
    return sums;
  };
  put(0, [isLittleEndian ? 0x377f0682 : 0x377f0683, 3007000, 512, 0, 7, 9]);
  put(24, add(0, 24));
  frames.forEach(({ words, page }, i) => {
    const at = 32 + i * 536;
    put(at, words);
    log.set(page, at + 24);
    add(at, at + 8);
    put(at + 16, add(at + 24, at + 536));
  });
  return log;
}

describe("a database's log", async () => {
  const first = (await databaseOf(JARS)).fill(2, 18, 20);
  const second = await databaseOf(`${JARS} INSERT INTO jar VALUES (2, 'off');`);
  const third = await databaseOf(`${JARS} INSERT INTO jar VALUES (2, 'off'), (3, 'on'); CREATE TABLE shelf (id);`);
  const both = [{ bytes: second }, { bytes: third }];

  test.each([
    ['is read', logOf(both), '1,2,3', /^The latest changes/],
    ['is read in either byte order', logOf(both, false), '1,2,3', /^The latest changes/],
    ['may end in old frames', logOf([both[0], { bytes: third, salt: 6 }]), '1,2', /^The latest changes/],
    ['may end unfinished', logOf([both[0], { bytes: third, isFinished: false }]), '1,2', /^Rows may be missing/],
    ['may be cut short', logOf(both).subarray(0, -9), '1,2', /^Rows may be missing/],
    ['may be damaged', logOf(both).fill(1, -9), '1,2', /^Rows may be missing/],
    ['may be empty', new Uint8Array(), '1', /^The schema/],
    ['is missed', undefined, '1', /^Rows may be missing: a.db .* a.db-wal, which was not given/],
  ])('%s', async (_, log, keys, said) => {
    const opened = await open({ 'a.db': first, ...(log && { 'a.db-wal': log, 'a.db-shm': new Uint8Array(9) }) });
    expect(columnsOf(opened)[0]).toBe(keys);
    expect(opened.report[0]).toMatch(said);
  });

  test('is found beside the database that a data interface names', async () => {
    const model = prm(
      '<Entities><Entity name="jar"><Attribute name="id" type="NotProbabilistic" pk="1"/></Entity></Entities>',
      '',
    );
    const beside = {
      'p/di.xml': new TextEncoder().encode('<DataInterface><Dataset type="SQLite" path="a.db"/></DataInterface>'),
      'p/a.db': first,
      'p/a.db-wal': logOf(both),
    };
    const main = { 'p/m.xml': model.replace('<PRM', '<PRM datainterface="di.xml"') };
    expect(columnsOf(await open(main, { disk: (path) => beside[path] }))).toEqual(['1,2,3']);
    expect(columnsOf(await open({ ...main, ...beside }))).toEqual(['1,2,3']);
  });

  test('is refused alone', () => expect(open({ 'a.db-wal': logOf(both) })).rejects.toThrow('Open the two together'));
});

test('generated columns are read, and what is not read is reported', async () => {
  const opened = await open({
    'a.db': await databaseOf(`CREATE TABLE jar (id PRIMARY KEY, a AS (id + 1) STORED, b AS (id * 3), c AS (id + 100));
      INSERT INTO jar VALUES (1), (2); CREATE VIEW lids AS SELECT 1; PRAGMA writable_schema = ON;
      UPDATE sqlite_master SET sql = replace(sql, 'id + 100', 'own(id)')`),
    'README.txt': 'Jars, by lid.\nAsk first, then take one.\n',
  });
  expect(columnsOf(opened)).toEqual(['1,2', '2,3', '3,6']);
  expect(opened.report.join('\n')).toMatch(/no table.*README.txt.*not read: lids.*jar.c was left out/s);
});

test('a table is told by its content', async () => {
  const table = '"loan_id";"sum"\r\n1;5\r\n2;6\r\n';
  for (const name of ['loan.asc', 'loan.dat', 'loan.net', 'loan'])
    expect(columnsOf(await open({ [name]: table }))).toEqual(['1,2', '5,6']);
  const { model, report } = await open({
    'loan.bak': table,
    'loan.csv': table,
    'about.txt': 'These are the loans of last year.',
  });
  expect(model.classes.map(({ name }) => name)).toEqual(['loan']);
  expect(report.join('\n')).toMatch(/about.txt.*loan.csv was used in place of loan.bak/s);
  for (const text of [
    'Dear all, here it is.\nRead it, please.\n',
    'x = f(a, b)\ny = f(b, c)\n',
    '{"a":1,"b":2}\n{"a":1,"b":2}',
  ])
    await expect(open({ 'a.dat': text })).rejects.toThrow('a.dat');
});

test('loading cases keeps the findings as a scenario, and says so', async () => {
  const network = await modelOf(prm('<Variables><Attribute name="rain" type="Binary"/></Variables>', ''));
  const current = setFinding(network, { attribute: idOf(network, 'rain'), object: null }, { kind: 'state', state: 1 });
  const { model, report } = await open({ 'Day.csv': 'rain\n0\n1\n' }, { current });
  expect(model.findings).toEqual([]);
  expect(model.scenarios).toMatchObject([{ name: 'Before the cases', findings: current.findings }]);
  expect(report[0]).toMatch(/findings were switched off.*"Before the cases"/);
});
