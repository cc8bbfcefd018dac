import { describe, expect, test } from 'vitest';
import { finish } from '../../engine/work.ts';
import { answerQuery } from '../../reasoner/answer.ts';
import { modelOf, open, posteriorsOf, prm } from '../../../test/files.ts';
import { readCsv } from './csv.ts';

function read(text, expected = []) {
  const report = [];
  const { header, cells } = finish(readCsv('T', text, expected, report));
  return {
    rows: [header, ...cells[0].map((_, row) => cells.map((column) => column[row]))].map((row) => row.join('|')),
    report: report.join('\n'),
  };
}

const BODY = 'a,2.5,red\nb,40,\nc,7,blue\n';
const HEADER = 'box_id,mass,colour\n';
const ROWS = ['box_id|mass|colour', 'a|2.5|red', 'b|40|', 'c|7|blue'];

describe.each([[[]], [['box_id', 'mass', 'colour']]])('with the names %j expected', (expected) => {
  test.each([
    [`${HEADER}${BODY}Total,49.5,\n`, /line 5 was left out as a row of totals: "Total 49.5"/],
    [`${HEADER}${BODY}\nGrand total:,49.5,2\nMean,16.5,\n`, /line 6 .* totals.*\n.*line 7 .* totals/],
    [`${HEADER}${BODY},49.5,\n`, /line 5 .* totals/],
    [`${HEADER}${BODY},"49,5",Summe\n`, /line 5 .* totals/],
    [`${HEADER}a,2.5,red\nb,40,\nSubtotal,42.5,\nc,7,blue\nTotal,49.5,\n`, /line 4 .* totals.*\n.*line 6 .* totals/],
    [`${HEADER},kg,\n${BODY}`, /line 2 was left out as a row of units: "kg"/],
    [`${HEADER}-,[stone],-\n${BODY}Total,49.5,\n`, /line 2 .* units.*\n.*line 6 .* totals/],
    [`${HEADER}${BODY}Source: the depot\n`, /line 5 .* a note/],
    [`${HEADER}a,2.5,red\n${HEADER}b,40,\nc,7,blue\n`, /line 3 .* the header again/],
    [`\`\`\`csv\n${HEADER}${BODY}\`\`\`\n`, /above the header.*\n.*line 6/],
    [`,Measured,Seen\n${HEADER}${BODY}`, /Measured Seen/],
    [`box_id,Found,Found\n,mass,colour\n${BODY}`, /groups of columns/],
    [`# by weight, then colour, sorted\n${HEADER}${BODY}`, /above the header/],
    [`Boxes, by mass\n${HEADER}${BODY}`, /above the header/],
  ])('what is no data is left out and reported: %j', (text, said) => {
    const { rows, report } = read(text, expected);
    expect(rows).toEqual(ROWS);
    expect(report).toMatch(said);
  });

  test.each([
    `${HEADER}${BODY}Total,12,\n`,
    `${HEADER}${BODY}Total,50,\n`,
    `${HEADER}${BODY}Total,49.5,red\n`,
    `${HEADER}${BODY}Total,,\n`,
    `${HEADER}${BODY}d,49.5,\n`,
    `${HEADER}a,2,\nb,3,\nTotal,5,\nc,7,\n`,
    `${HEADER}Shell,1,\nBP,0,\nTotal,1,\n`,
    `${HEADER}z,heavy,\n${BODY}`,
    `${HEADER}z,m,\n${BODY}`,
    `${HEADER}1,2,red\n2,3,red\nnew,,\n`,
    `${HEADER}1,2,red\n#2,,\n`,
    'mass,colour\n1,1\n2,2\n,3\n',
    'mass,colour\nheavy,\n2,red\n3,red\n',
    ',mass,colour\nx,light,red\ny,heavy,blue\n',
    'box_id,mass,\na,N/A,fragile\nb,4,\n',
  ])('every row of data is kept: %j', (text) => {
    expect(read(text, expected).rows).toEqual(text.trim().replaceAll(',', '|').split('\n'));
  });
});

test('doubts are reported', () => {
  expect(read(`${HEADER}${BODY}Total,12,\n`).report).toMatch(/line 5 was kept as data, but may be a row of totals/);
  expect(read('1,2,red\nNorth,,\n2,3,red\n3,3,red\n').report).toMatch(/line 2 was kept as data, but may be a title/);
  expect(read('1,2,red\n2,3,red\n').report).toMatch(/line 1 was taken as the columns' names, but may be data/);
});

test.each([
  ['id;x\n1;0,5\n2;1,5\n', ['id|x', '1|0,5', '2|1,5']],
  ['id;x, in m;y\n1;0,5;2\n2;1,5;3\n', ['id|x, in m|y', '1|0,5|2', '2|1,5|3']],
  ['x;y\n0,5;1,5\n1,5;2,5\n', ['x|y', '0,5|1,5', '1,5|2,5']],
  ['x\n0,5\n1,5\n', ['x', '0,5', '1,5']],
  ['id,tags\n1,a;b;c\n2,d;e;f\n', ['id|tags', '1|a;b;c', '2|d;e;f']],
  ['id,x,y\n1,2\n2,3,4\n3,4,5\n', ['id|x|y', '1|2|', '2|3|4', '3|4|5']],
  ['id,x\n1,a,\n2,b,\n', ['id|x', '1|a', '2|b']],
  [',May,,June,\nid,low,high,low,high\n1,2,3,4,5\n', ['id|May low|May high|June low|June high', '1|2|3|4|5']],
])('the header of %j is found with no model', (text, rows) => expect(read(text).rows).toEqual(rows));

const boxes = modelOf(
  prm(
    '<Entities><Entity name="Box"><Attribute name="mass" type="Discretized" ticks="-Infinity,0,2,1000,Infinity"/><Attribute name="fate" type="Enumerated" description="sent on,-"/></Entity></Entities>',
    '',
  ),
);
async function statesOf(name, text) {
  const { model, report } = await open({ 'Box.csv': text }, { current: await boxes });
  const posteriors = Object.entries(await posteriorsOf(model, { targets: [`Box.${name}`] }));
  return { states: posteriors.map(([, shares]) => Object.values(shares).indexOf(1)), report: report.join('\n') };
}

test.each([
  [';', ['1,250', '0,5'], [1, 1], /"1,250" were read as 1.250/],
  [';', ['1,250', '7'], [1, 2], /"1,250" were read as 1.250/],
  [';', ['1.250', '2.500,5', '1,5'], [3, 3, 1], /"1.250" were read as 1250/],
  [';', ['1,250', '0.5'], [3, 1], /"1,250" were read as 1250/],
  [';', ['1.250', '7'], [1, 2], /might group thousands/],
  [',', ['"1,250"', '"1,250,000"', '"$1,250.50"', '(3.5)'], [3, 3, 3, 0], /"1,250" were read as 1250/],
  [',', ['1\u00a0250', '12\u202f000', "1'250", '−1', 'inf', '-Infinity'], [3, 3, 3, 0, 3, 0], /^$/],
  [
    ',',
    ['1', 'n/a', '#N/A', 'Null', 'nan', '-', '#DIV/0!'],
    [1, -1, -1, -1, -1, -1, -1],
    /empty: "#DIV\/0!".*unobserved: "n\/a" in mass/s,
  ],
])('numbers parted by %j: %j', async (separator, cells, states, said) => {
  const found = await statesOf(
    'mass',
    `box_id${separator}mass\n${cells.map((cell, i) => i + separator + cell).join('\n')}`,
  );
  expect(found.states).toEqual(states);
  expect(found.report).toMatch(said);
});

test('a number that cannot be told is refused', async () => {
  await expect(statesOf('mass', 'box_id,mass\n1,"1,250"\n2,7\n')).rejects.toThrow('mass is "1,250"');
  await expect(statesOf('mass', 'box_id,mass\n1,12%\n2,7%\n')).rejects.toThrow('mass is "12%"');
});

test('a mark that is a state is observed, and spaces of any kind are alike', async () => {
  expect((await statesOf('fate', 'box_id,fate\n1,-\n2,sent\u00a0on\n3,N/A\n')).states).toEqual([1, 0, -1]);
});

async function proposed(cells) {
  const { model, report } = await open({ 'T.csv': `id;x\n${cells.map((cell, i) => `${i};${cell}`).join('\n')}` });
  return { model, ...model.attributes.find(({ name }) => name === 'x'), report: report.join('\n') };
}
const times = (count, value) => Array.from({ length: count }, (_, i) => value(i));

test.each([
  [
    ['1', '2', 'N/A', '-', 'NaN', '#VALUE!'],
    ['1', '2'],
  ],
  [
    ['+', '-', '+', 'NA'],
    ['+', '-'],
  ],
  [
    ['012', '12', '12', '7'],
    ['012', '12', '7'],
  ],
  [
    ['1,250', '0,5', '1.000'],
    ['0.5', '1.25', '1000'],
  ],
  [
    ['10 %', '25 %', '99,5 %'],
    ['10', '25', '99.5'],
  ],
  [
    ['12A', '14A', '12A'],
    ['12A', '14A'],
  ],
  [
    ['0.5', 'inf', '0.5'],
    ['0.5', 'inf'],
  ],
])('the states proposed for %j', async (cells, states) => {
  const found = await proposed(cells);
  expect(found.states).toEqual(states);
  expect(Object.keys(await posteriorsOf(found.model))).toHaveLength(cells.length);
});

test('the cell that keeps a column from being numbers is named', async () => {
  expect((await proposed([...times(30, (i) => i), 'about 5'])).report).toMatch(/read as text because of "about 5"/);
});

test.each([
  [
    [...times(90, () => 0), ...times(9, (i) => 10 * i + 10)],
    [0, 0, 40, 70, 90],
  ],
  [
    [...times(90, () => 0), ...times(10, (i) => i - 5.5)],
    [-5.5, -2.5, 0, 0, 3.5],
  ],
  [
    [...times(30, (i) => i), ...times(30, () => 100)],
    [0, 10, 20, 100, 100],
  ],
  [
    [...times(19, (i) => i), 'inf'],
    [0, 5, 10, 15, Infinity],
  ],
])('a value that fills much of a column gets its own state (%#)', async (cells, ticks) => {
  const found = await proposed(cells);
  expect(found.ticks).toEqual(ticks);
  const { posteriors } = await answerQuery(found.model, {});
  expect(found.states.filter((state) => !Object.values(posteriors).some((shares) => shares[state] === 1))).toEqual([]);
});
