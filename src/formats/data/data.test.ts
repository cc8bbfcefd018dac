import { unzipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { cellsOf } from '../../data/column.ts';
import { setCells } from '../../model/edits/data.ts';
import { rename } from '../../model/edits/structure.ts';
import { schemaOf } from '../../model/schema.ts';
import { example, filesOf, idOf, loadSqlite, modelOf, open, posteriorsOf, prm, save } from '../../../test/files.ts';
import { ENCODINGS } from '../../../test/network-files.ts';

const shop = modelOf(
  prm(
    '<Entities><Entity name="Shop"><Attribute name="size" type="Integer" description="1,3"/><Attribute name="mood" type="Enumerated" description="ça va,triste"/></Entity></Entities>',
    '',
  ),
);
const CSV = 'shop_id,size,mood\n1,2,ça va\n2,,triste\n3,1,\n';
const withCsv = async (content, name = 'Shop.csv') => open({ [name]: content }, { current: await shop });

describe('CSV gives the same result however it was saved', () => {
  test.each([
    ...Object.entries(ENCODINGS).map(([name, encode]) => [name, encode(CSV)]),
    ['semicolons and decimal commas', 'shop_id;size;mood\n1;2,0;ça va\n2;;triste\n3;1,0;\n'],
    ['tabs', CSV.replaceAll(',', '\t')],
    ['a separator line', `sep=;\n${CSV.replaceAll(',', ';')}`],
    ['capitals and spaces', 'SHOP ID , Size, MOOD\n 1 , 2, "ÇA VA"\n2,,Triste \n3,1,\n'],
    ['a title and blank rows', `Shops, by size\n,,\n\n${CSV.replaceAll('\n', '\n,,\n\n')}`],
    ['words for missing', 'shop_id,size,mood\n1,2,ça va\n2,NA,triste\n3,1,?\n'],
    ['floats, an index column and another order', ',mood,shop_id,size\n0,ça va,1.0,2.0\n1,triste,2.0,NULL\n2,,3.0,1.0'],
  ])('%s', async (_, content) => {
    const posteriors = await posteriorsOf((await withCsv(content)).model);
    expect(posteriors).toEqual(await posteriorsOf((await withCsv(CSV)).model));
    expect([
      posteriors['Shop[1].size'][2],
      posteriors['Shop[1].mood']['ça va'],
      posteriors['Shop[3].mood'].triste,
    ]).toEqual([1, 1, 0.5]);
  });
});

test('nothing is dropped in silence', async () => {
  const { report } = await open(
    { 'shop (1).csv': 'Title\nshop_id,size,colour\n1,2,red\n2\n', 'Other.csv': 'a\n1\n' },
    { current: await shop },
  );
  expect(report.join('\n')).toMatch(/passed over: "Title".*fewer cells.*"colour".*"Other"/s);
  await expect(withCsv('shop_id,size\n1,2\n2,1,3\n')).rejects.toThrow(/Shop.csv, line 3: the row has more cells/);
  await expect(withCsv('shop_id,size\n1,"2\n2,1\n')).rejects.toThrow(/line 2: a quotation mark/);
  const school = (await save(await example('school'), 'prm.xml')).text;
  await expect(open({ school }, { data: filesOf({ 'Student.csv': 'student_id\n1\n' }) })).rejects.toThrow(
    'no table for Course and takes',
  );
});

test.each(['csv.zip', 'sqlite'])("data survive %s, and the user's text stays text", async (format) => {
  const school = await example('school');
  const named = rename(
    rename(school, idOf(school, 'award'), '=1+1'),
    idOf(school, 'Course'),
    "x'; DROP TABLE takes; --",
  );
  const model = setCells(named, idOf(named, 'Student'), [{ row: 0, column: 'pk', text: '=HYPERLINK("x")' }]);
  const { bytes } = await save(model, format);
  const { model: back } = await open({ data: bytes }, { current: { ...model, tables: {} } });
  expect(await posteriorsOf(back)).toEqual(await posteriorsOf(model));
  if (format === 'csv.zip')
    expect(new TextDecoder().decode(unzipSync(bytes)['Student.csv'])).toMatch(
      /^student_id,ability,'=1\+1\r\n"'=HYPERLINK/,
    );
});

test('a schema is proposed from a database', async () => {
  const database = new (await loadSqlite()).Database();
  database.run(`CREATE TABLE town (id INTEGER PRIMARY KEY, name TEXT); CREATE TABLE club (club_id, open);
    CREATE TABLE person (id INTEGER PRIMARY KEY, home REFERENCES town (id), height REAL, mood TEXT);
    CREATE TABLE joins (person_id, club_id, years, PRIMARY KEY (person_id, club_id));
    CREATE VIEW endless AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT * FROM n;
    INSERT INTO town VALUES (1, 'A'), (2, 'B'), (9007199254740993, 'C'); INSERT INTO club VALUES ('x', 1), ('y', NULL);`);
  for (let i = 0; i < 20; i++)
    database.run(
      `INSERT INTO person VALUES (${i}, ${1 + (i % 2)}, ${150.5 + i}, '${['glum', 'glad'][i % 2]}'); INSERT INTO joins VALUES (${i}, 'x', ${2 + (i % 3)})`,
    );
  const { model } = await open({ 'people.db': database.export() });
  const schema = schemaOf(model);
  expect(
    model.classes.map(({ name, kind, ends }) =>
      [name, kind, ...ends.map(({ entity }) => schema.class(entity).name)].join(' '),
    ),
  ).toEqual(['town entity', 'club entity', 'person entity', 'joins relationship person club']);
  expect(
    model.attributes
      .filter(({ isKey }) => !isKey)
      .map(
        ({ name, kind, type = kind, states = [], references }) =>
          `${name} ${type} ${references ? schema.class(references).name : states.length}`,
      ),
  ).toEqual([
    'name column 0',
    'open binary 2',
    'home column town',
    'height discretized 4',
    'mood enumerated 2',
    'years integer 3',
  ]);
  expect(cellsOf(Object.values(model.tables[idOf(model, 'town')].columns)[0])).toContain('9007199254740993');
  expect((await posteriorsOf(model))['joins[4,x].years'][3]).toBe(1);
});

test('a project names a missing file, offers further datasets, and reads nothing outside itself', async () => {
  const files = unzipSync((await save(await example('suppliers'), 'probrem.zip')).bytes);
  const [table, data, dataInterface] = ['.npy', '.sqlite', 'DI.xml'].map((end) =>
    Object.keys(files).find((path) => path.endsWith(end)),
  );
  const without = (missing) => Object.fromEntries(Object.entries(files).filter(([path]) => path !== missing));
  await expect(open(without(table))).rejects.toThrow(`"./${table}" is named here, but is not in the project`);
  const naming = (...paths) =>
    `<DataInterface>${paths.map((path) => `<Dataset type="SQLite" path="${path}"/>`).join('')}</DataInterface>`;
  const { otherDatasets } = await open({
    ...files,
    'data/more.sqlite': files[data].slice(),
    [dataInterface]: naming(data, 'data/more.sqlite'),
  });
  expect(otherDatasets.map(({ path }) => path)).toEqual(['data/more.sqlite']);
  for (const path of [
    '../../outside.sqlite',
    '/outside.sqlite',
    'C:\\outside.sqlite',
    'data/../../../outside.sqlite',
  ]) {
    const asked = [];
    await expect(
      open({ ...without(data), [dataInterface]: naming(path) }, { disk: (wanted) => void asked.push(wanted) }),
    ).rejects.toThrow('not in the project');
    expect(asked.filter((wanted) => wanted.includes('outside'))).toEqual([]);
  }
});

test('a table past the limit of rows is refused', () =>
  expect(open({ 'long.csv': `a,b\n${'1,2\n'.repeat(2_100_000)}` })).rejects.toThrow(/more than 2,000,000 lines/));
