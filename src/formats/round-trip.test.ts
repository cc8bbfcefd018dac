import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { expectClose, forSeeds, randomRows } from '../../test/enumeration.ts';
import { randomSchema } from '../../test/random-schema.ts';
import { emptyModel, newAttribute, newDependency, newId } from '../model/create.ts';
import { quietly } from '../model/edits/basics.ts';
import { setCells } from '../model/edits/data.ts';
import { renameState } from '../model/edits/states.ts';
import { rename } from '../model/edits/structure.ts';
import { oneHot } from '../model/rows.ts';
import { answerQuery } from '../reasoner/answer.ts';
import { example, modelOf, numbersIn, posteriorsOf, prm, save } from '../../test/files.ts';

const AWKWARD = [
  'a b',
  'a_b',
  'a-b',
  'a.b',
  'a,b',
  'x:y',
  '<5',
  '>=7.5',
  '12+',
  '1',
  '01',
  'é',
  'e',
  '霜',
  '雪',
  '"q"',
  "it's",
  'a\\b',
  'R&D',
  '(x)',
  '[0, 1)',
  '{;}',
  '%',
  '// no',
  'node',
  'table',
  '__proto__',
  '=1+1',
  '_x0041_',
  'a\x01b',
  'two\nlines',
  '<img onerror=x>',
  'pk',
  'a|b',
  'my variable',
  'table1',
  '1e5',
  '/*',
  'NA',
  '😀',
];

function randomModel(dice) {
  const attributes = [];
  const dependencies = [];
  for (const name of dice.shuffle(AWKWARD).slice(0, 1 + dice.below(5))) {
    const states = dice.shuffle(AWKWARD).slice(0, 1 + dice.below(3));
    const id = newId();
    const parents = dice.some(attributes).map((parent) => ({ parent, dependency: newDependency(parent.id, id) }));
    const width = states.length;
    const order = dice.shuffle([...states.keys()]);
    const effectOf = ({ length }) => [...oneHot(width, order[0]), ...randomRows(dice, length - 1, width, 0.2)];
    const cpd =
      dice.random() < 0.3
        ? {
            kind: 'noisyMax',
            order,
            leak: randomRows(dice, 1, width, 0),
            effects: Object.fromEntries(
              parents.map(({ parent, dependency }) => [dependency.id, effectOf(parent.states)]),
            ),
          }
        : {
            kind: 'table',
            values: Float64Array.from(
              randomRows(
                dice,
                parents.reduce((rows, { parent }) => rows * parent.states.length, 1),
                width,
                0.2,
              ),
            ),
          };
    attributes.push(
      newAttribute(name, null, {
        id,
        states,
        cpd,
        label: dice.pick(['', '', 'A "label"; {with} <marks>']),
        note: dice.pick(['', 'first\nsecond; "third" % // \\']),
      }),
    );
    dependencies.push(...parents.map(({ dependency }) => dependency));
  }
  const layout = Object.fromEntries(attributes.map(({ id }, i) => [id, { x: 300 * i, y: 200 * (i % 2) }]));
  return { ...emptyModel(dice.pick(AWKWARD)), attributes, dependencies, layout };
}

const STRICT = {
  xdsl: [/^[A-Za-z\P{ASCII}][\w\P{ASCII}]*$/u, /^[A-Za-z\P{ASCII}][\w\P{ASCII}]*$/u],
  net: [/^(?!node$)[A-Za-z_]\w*$/, /./],
  uai: [/^\d+$/, /^\d+$/],
};

test.each(['prm.xml', 'xmlbif', 'xdsl', 'bif', 'net', 'uai'])(
  'random networks with awkward names survive %s',
  (format) =>
    forSeeds(120, async (dice) => {
      const model = randomModel(dice);
      const { text, report } = await save(model, format);
      const back = await modelOf(text);
      const [before, after] = [await posteriorsOf(model), await posteriorsOf(back)];
      expect(back.attributes.length).toBe(model.attributes.length);
      model.attributes.forEach((attribute, i) => {
        const twin = back.attributes[i];
        const isReordered = format === 'xdsl' && attribute.cpd.kind === 'noisyMax';
        const isPadded = ['xdsl', 'bif'].includes(format) && attribute.states.length === 1;
        const states = isReordered
          ? attribute.cpd.order.toReversed().map((state) => attribute.states[state])
          : attribute.states;
        expectClose(
          twin.states.map((state) => after[twin.name][state]),
          [...states.map((state) => before[attribute.name][state]), ...(isPadded ? [0] : [])],
        );
        if (['bif', 'xmlbif'].includes(format))
          expect([twin.name, twin.states.slice(0, states.length)]).toEqual([attribute.name, states]);
        const [names, labels] = STRICT[format] ?? [/./, /./];
        expect(
          [twin.name, ...twin.states].every((name, position) => (position === 0 ? names : labels).test(name)),
        ).toBe(true);
        if (format === 'uai') return;
        if (twin.name !== attribute.name) expect(report.join()).toContain(`"${attribute.name}" → ${twin.name}`);
        if (!/\p{Cc}/u.test(attribute.name))
          expect(twin.label).toBe(attribute.label || (twin.name === attribute.name ? '' : attribute.name));
        expect(twin.note.startsWith(attribute.note)).toBe(true);
        if (i > 0) expect(back.layout[twin.id].x - back.layout[back.attributes[0].id].x).toBe(300 * i);
        if (format === 'prm.xml' || (format === 'xdsl' && model.attributes.every((a) => a.states.length > 1)))
          expect(twin.cpd.kind).toBe(attribute.cpd.kind);
      });
      if (format === 'prm.xml') expect([report, (await save(back, format)).text]).toEqual([[], text]);
    }),
);

test('relational models with awkward names and cells are stable under export, import and export', () =>
  forSeeds(120, async (dice) => {
    const plain = await modelOf(randomSchema(dice).xml);
    const names = dice.shuffle(AWKWARD);
    let model = [...plain.classes, ...plain.attributes.filter(({ isExist }) => !isExist)].reduce(
      (edited, { id }) => rename(edited, id, names.pop()),
      plain,
    );
    const textual = model.attributes.find(({ states }) => states?.[0] === 'lo' || states?.[0] === 'a');
    if (textual) model = renameState(model, textual.id, 1, names.pop(), quietly);
    model = setCells(model, model.classes[0].id, [
      { row: 0, column: 'pk', text: dice.pick(AWKWARD.filter((name) => name !== 'NA')) },
    ]);
    const { text } = await save(model, 'prm.xml');
    const back = await modelOf(text);
    expect((await save(back, 'prm.xml')).text).toBe(text);
    const outcome = (given) =>
      posteriorsOf(given).then(
        (posteriors) => numbersIn(posteriors).sort((a, b) => a - b),
        ({ name }) => [name.length],
      );
    expectClose(await outcome(back), await outcome(plain));
  }));

test.each(['school', 'machines', 'pedigree', 'suppliers'])(
  'the ground network of %s gives the same posteriors',
  async (name) => {
    const model = await example(name);
    const { text, report } = await save(model, 'xdsl');
    const ground = await modelOf(text);
    const [before, after] = [
      await posteriorsOf(model),
      await posteriorsOf({ ...ground, findings: ground.scenarios[0].findings }),
    ];
    for (const { name: id, label, states } of ground.attributes.filter((attribute) => !attribute.label.includes('~'))) {
      const { posteriors } = await answerQuery(model, { targets: [label || id] });
      expectClose(states.map((state) => after[id][state]).sort(), Object.values(posteriors[label || id]).sort());
    }
    expect([ground.attributes.length >= Object.keys(before).length, report.join()]).toEqual([
      true,
      expect.stringContaining('ground network'),
    ]);
  },
);

test('BIF is written in bare ASCII words, with no keyword inside a name or a property', () =>
  forSeeds(120, async (dice) => {
    const { text } = await save(randomModel(dice), 'bif');
    const [name, number] = [String.raw`[A-Za-z_][\w-]*`, String.raw`\d[\d.e-]*`];
    const list = (item) => `(${item})(, (${item}))*`;
    const states = list(String.raw`${name}|-?\d+`);
    const lines = [
      `(network|variable) ${name} \\{`,
      `  type discrete \\[ [2-9] \\] \\{ ${states} \\};`,
      String.raw`  property \w+ = [^";={}]+;`,
      `probability \\( ${name}( \\| ${list(name)})? \\) \\{`,
      `  (table|\\(${states}\\)) ${list(number)};`,
      '\\}?',
    ];
    for (const line of text.split('\n')) expect(line).toMatch(new RegExp(`^(${lines.join('|')})$`));
    expect(text).not.toMatch(/[^\n -~]|\/[/*]|.(variable|probability)|^probability.*table\d/m);
  }));

test('GeNIe’s identifiers keep the letters of other scripts, and the signs of numbers', async () => {
  const model = await modelOf('variable "Größe 霜" { type discrete [4] { "да", "<5", "-5", "5" }; }');
  const [{ name, states }] = (await modelOf((await save(model, 'xdsl')).text)).attributes;
  expect([name, states]).toEqual(['Größe_霜', ['да', 'lt_5', 'minus_5', 's5']]);
});

test('a file of format version 1 opens whole', async () => {
  const text = readFileSync('e2e/fixtures/format-1.prm.xml', 'utf8');
  const model = await modelOf(text);
  expect([
    model.classes.length,
    model.findings.length,
    model.scenarios.length,
    model.fragments.length,
    model.notes.length,
  ]).toEqual([3, 7, 1, 1, 1]);
  expect((await save(model, 'prm.xml')).text).toBe(text.replace('version="1"', 'version="2"'));
});

test.each([
  ['ticks="0,0,10,Infinity">', ['0', '(0, 10)', '[10, inf]'], 1],
  ['ticks="30,20,5,0">', ['[20, 30]', '[5, 20)', '[0, 5)'], 1],
  ['ticks="0,1,2,9" description="low,mid,high">', ['low', 'mid', 'high'], 2],
  ['ticks="9,7,0"><State name="a, b"/><State name="c"/>', ['a, b', 'c'], 0],
])('intervals survive Relata’s XML: %s', async (spelling, states, holdsSeven) => {
  const model = await modelOf(
    prm(`<Variables><Attribute name="x" type="Discretized" ${spelling}</Attribute></Variables>`, ''),
  );
  const back = await modelOf((await save(model, 'prm.xml')).text);
  expect(back.attributes[0]).toMatchObject({ states, ticks: model.attributes[0].ticks });
  expect((await posteriorsOf(back, { evidence: { x: 7 } })).x[states[holdsSeven]]).toBe(1);
});
